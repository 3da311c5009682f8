import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { scratchFolder } from '../../../tools/command.ts';
import { sortedLines } from '../rows.ts';

/** Holds a folder for each release that is pinned. */
export const RELEASES = fileURLToPath(new URL('fixtures', import.meta.url));

/** A fact is one line that a program may rely on. An addition makes new facts, and leaves the old ones true. */
export type Facts = string[];

export function pinnedFacts(release: string, part: string): Facts {
  return sortedLines(readFileSync(join(release, `${part}.txt`), 'utf8'));
}

export function lostFacts(pinned: Facts, present: Iterable<string>): Facts {
  const known = new Set(present);
  return pinned.filter((fact) => !known.has(fact));
}

/** Fields whose values programs branch on. */
const ENUMERATED =
  /\.(state|kind|code|level|retry|status|partitioning|delivery|system|shape|join|type|unit|time|place)$/;

/** The path and JSON type of every field, however deep. */
export function shapeOf(path: string, value: unknown): Facts {
  if (value === null) return [`${path}: null`];
  if (Array.isArray(value)) return [`${path}: array`, ...value.flatMap((item) => shapeOf(`${path}[]`, item))];
  if (typeof value === 'object') {
    return [`${path}: object`, ...Object.entries(value).flatMap(([name, field]) => shapeOf(`${path}.${name}`, field))];
  }
  return [`${path}: ${typeof value === 'string' && ENUMERATED.test(path) ? JSON.stringify(value) : typeof value}`];
}

/** A folder with jobs.ts and its input. Outside the checkout, a job gets the API of the command that bundles it. */
export function jobsFolder(): string {
  return scratchFolder({ 'jobs.ts': readFileSync(new URL('jobs.ts', import.meta.url)), 'rows.jsonl': '1\n' });
}
