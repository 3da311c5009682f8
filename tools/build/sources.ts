import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { outOfRange } from '@sangam/base';

/** Every file below a directory that is part of the product: no tests, and nothing installed. */
export function sourceFiles(directory: string): string[] {
  return readdirSync(directory, { withFileTypes: true }).flatMap((entry) => {
    const path = join(directory, entry.name);
    if (entry.isDirectory()) return ['node_modules', 'test-support'].includes(entry.name) ? [] : sourceFiles(path);
    return /\.test(-d)?\.ts$/.test(entry.name) && basename(directory) !== 'template' ? [] : [path];
  });
}

const SPECIFIER = /^(?:import|export|\}) (?:[^'\n]* )?from '([^']+)'|^import '([^']+)'|\bimport\(['"]([^'"]+)['"]\)/gm;

/** What a formatted module imports, types and lazy imports included. */
export function importsOf(text: string): string[] {
  return [...text.matchAll(SPECIFIER)].map((match) => match[1] ?? match[2] ?? match[3] ?? outOfRange());
}
