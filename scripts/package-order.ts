import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join, relative, sep } from 'node:path';
import { readManifest } from '../tools/build/layout.ts';
import { importsOf, sourceFiles } from '../tools/build/sources.ts';
import { cycleThrough } from './cycles.ts';

export { folderOrderProblems } from './folder-order.ts';

/** Says where a package imports what it does not declare, and where packages depend on each other in a circle. */
export function packageOrderProblems(root: string): string[] {
  const { dependencies, devDependencies, peerDependencies } = readManifest(root);
  const libraries = { ...dependencies, ...devDependencies, ...peerDependencies };
  const graph = new Map<string, Iterable<string>>();
  const problems: string[] = [];

  for (const folder of readdirSync(join(root, 'packages'))) {
    const directory = join(root, 'packages', folder);
    const manifest = readManifest(directory);
    graph.set(manifest.name, Object.keys(manifest.dependencies));
    const problemWith = (specifier: string, file: string): string | undefined => {
      if (specifier.startsWith('.')) {
        return join(dirname(file), specifier).startsWith(directory + sep) ? undefined : 'lies outside its package';
      }
      const name = /^(?:@[^/]+\/)?[^/]+/.exec(specifier)?.[0] ?? specifier;
      if (isBuiltin(specifier) || name in libraries || name in manifest.dependencies) return undefined;
      return `${name.startsWith('@sangam/') ? `packages/${folder}/` : 'the root '}package.json does not list`;
    };
    const sources = existsSync(join(directory, 'src')) ? sourceFiles(join(directory, 'src')) : [];
    for (const file of sources.filter((path) => path.endsWith('.ts'))) {
      for (const specifier of importsOf(readFileSync(file, 'utf8'))) {
        const problem = problemWith(specifier, file);
        if (problem) problems.push(`${relative(root, file)} imports ${specifier}, which ${problem}`);
      }
    }
  }

  const cycle = [...graph.keys()].map((name) => cycleThrough(name, graph)).find(Boolean);
  return cycle ? [...problems, `Packages depend on each other in a circle: ${cycle.join(' -> ')}`] : problems;
}
