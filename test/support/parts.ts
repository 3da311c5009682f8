import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The lines of all committed parts, in the order of their names. */
export function partLines(...path: string[]): string[] {
  const directory = join(...path);
  const names = existsSync(directory) ? readdirSync(directory).filter((name) => name.startsWith('part-')) : [];
  return names.sort().flatMap((name) => readFileSync(join(directory, name), 'utf8').split('\n').slice(0, -1));
}
