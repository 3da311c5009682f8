import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { DIST, ENTRY_POINTS, ROOT, readAliases } from './layout.ts';
import { importsOf } from './sources.ts';

const PACKAGES = join(ROOT, 'packages');
const EMITTED = join(ROOT, '.cache', 'types');

/**
 * Writes dist/types: the declarations that the entry points reach, importing each other by relative paths. A bundler of
 * declarations will not do, since kinds and connectors enter themselves in lists by augmenting a module, which has to
 * stay a file. A rewriter of paths would ship the internal packages' types too.
 */
export async function buildTypes(): Promise<void> {
  rmSync(EMITTED, { recursive: true, force: true });
  const tsc = join(ROOT, 'node_modules', 'typescript', 'bin', 'tsc');
  // An internal module may have types that cannot be declared. That matters only if an entry point reaches it.
  const complaints = await new Promise<string>((resolve) => {
    execFile(process.execPath, [tsc, '-p', 'tsconfig.types.json'], { cwd: ROOT }, (_, out, err) => resolve(out + err));
  });

  const aliases = readAliases();
  const reached = new Set(Object.values(ENTRY_POINTS).map((file) => join(ROOT, file)));
  for (const source of reached) {
    const declaration = relative(PACKAGES, source).replace(/\.ts$/, '.d.ts');
    // Generated code comes with its declarations, which the compiler does not copy.
    const found = [join(EMITTED, declaration), join(PACKAGES, declaration)].find((path) => existsSync(path));
    if (found === undefined) throw new Error(`${source} has no declarations.\n${complaints}`);
    let text = readFileSync(found, 'utf8');
    for (const specifier of new Set(importsOf(text))) {
      const local = specifier.startsWith('.') ? join(dirname(source), specifier) : aliases.get(specifier);
      if (local === undefined) continue;
      const stem = local.replace(/\.[jt]s$/, '');
      reached.add(`${stem}.ts`);
      const path = `./${relative(dirname(source), stem).replaceAll(sep, '/')}.js`;
      text = text.replaceAll(`'${specifier}'`, `'${path}'`).replaceAll(`"${specifier}"`, `'${path}'`);
    }
    const target = join(DIST, 'types', declaration);
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(target, text);
  }
  // Both kinds of module may import CommonJS declarations, so one set serves both and their types are the same.
  writeFileSync(join(DIST, 'types', 'package.json'), '{ "type": "commonjs" }\n');
  for (const [name, file] of Object.entries(ENTRY_POINTS)) {
    const path = file.replace(/^packages/, './types').replace(/\.ts$/, '.js');
    writeFileSync(join(DIST, `${name}.d.ts`), `export * from '${path}';\n`);
  }
}
