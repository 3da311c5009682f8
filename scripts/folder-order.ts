import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { outOfRange } from '@sangam/base';
import { readAliases } from '../tools/build/layout.ts';
import { importsOf, sourceFiles } from '../tools/build/sources.ts';
import { cycleThrough } from './cycles.ts';

const CHECKED = ['packages', 'tools', 'scripts', 'bench', 'test'];

/**
 * Says where a folder imports, directly or not, a sibling that imports it back. Each file beside a folder is a sibling
 * of its own. Tests and their support may import anything, and files may form a circle that no folder is part of.
 */
export function folderOrderProblems(root: string): string[] {
  const graph = new Map<string, Set<string>>();
  const examples = new Map<string, string>();
  for (const [file, imported] of importsBelow(root)) {
    const [from, to] = siblingsAbove(file, imported);
    graph.set(from, (graph.get(from) ?? new Set<string>()).add(to));
    examples.set(`${from} -> ${to}`, `${file} imports ${imported}`);
  }

  const problems: string[] = [];
  const reported = new Set<string>();
  for (const folder of [...graph.keys()].filter((node) => node.endsWith(sep)).sort()) {
    const cycle = reported.has(folder) ? undefined : cycleThrough(folder, graph);
    if (cycle === undefined) continue;
    for (const node of cycle) reported.add(node);
    const ties = cycle.slice(1).map((to, index) => `\n  ${examples.get(`${cycle[index]} -> ${to}`)}`);
    problems.push(`Folders import each other in a circle: ${cycle.join(' -> ')}${ties.join('')}`);
  }
  return problems;
}

/** Paths are relative to the root. */
function* importsBelow(root: string): Iterable<[file: string, imported: string]> {
  const aliases = readAliases(root);
  const folders = CHECKED.map((name) => join(root, name)).filter((folder) => existsSync(folder));
  for (const file of folders.flatMap(sourceFiles).filter((path) => /\.(tsx?|m?js)$/.test(path))) {
    for (const specifier of importsOf(readFileSync(file, 'utf8'))) {
      const imported = specifier.startsWith('.') ? join(dirname(file), specifier) : aliases.get(specifier);
      if (imported !== undefined && imported !== file) yield [relative(root, file), relative(root, imported)];
    }
  }
}

/** The two entries of one folder at which the paths part. A folder's name ends in a separator. */
function siblingsAbove(first: string, second: string): [string, string] {
  const [a, b] = [ancestry(first), ancestry(second)];
  const depth = a.findIndex((entry, index) => entry !== b[index]);
  return [a[depth] ?? outOfRange(), b[depth] ?? outOfRange()];
}

/** `a/`, `a/b/`, `a/b/c.ts` */
function ancestry(path: string): string[] {
  const parts = path.split(sep);
  return parts.map((_, index) => (index === parts.length - 1 ? path : parts.slice(0, index + 1).join(sep) + sep));
}
