import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, readManifest } from './layout.ts';

/** The licence and notice files of each library that these bundled files belong to. */
export function licencesOf(bundledFiles: readonly string[]): string {
  const directories = new Set(bundledFiles.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  const sections = [...directories].map((relative) => {
    const directory = join(ROOT, relative);
    const { name, version, license } = readManifest(directory);
    const texts = readdirSync(directory)
      .filter((file) => /^(licen[cs]e|notice|copying)/i.test(file))
      .map((file) => readFileSync(join(directory, file), 'utf8').trim());
    return [`== ${name} ${version} (${license ?? 'see below'}) ==`, ...texts].join('\n\n');
  });
  return `${['The files in this folder hold copies of these libraries.', ...sections.sort()].join('\n\n\n')}\n`;
}
