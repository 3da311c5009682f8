// Rows as checkpoints hold them: a line of JSON, then a line for each row in PostgreSQL's COPY text format, so that
// they can be loaded as they are. docs/internals/stored-formats.md describes it.
import { outOfRange, SangamError } from '@sangam/base';
import { z } from 'zod';
import { readStored } from '../driver/stored-format.ts';
import type { Parameter } from './connection.ts';

const VERSION = 1;

const shapeSchema = z.object({
  /** A `refused` row was refused before it was stored. Its cells are the reason and the record as JSON. */
  action: z.enum(['write', 'delete', 'refused']),
  /** What the cells are for. The key's columns come first, in its order. */
  columns: z.array(z.string()),
  /** Columns that go back to their defaults when a row is updated. */
  defaults: z.array(z.string()),
});

const headerSchema = z.object({
  version: z.literal(VERSION),
  key: z.array(z.string()),
  shapes: z.array(shapeSchema),
  /** The index of a shape, and how many lines in a row have it. */
  runs: z.array(z.tuple([z.int().min(0), z.int().positive()])),
});

export type Shape = z.infer<typeof shapeSchema>;

export interface Change {
  readonly shape: Shape;
  readonly line: string;
}

export interface ChangeBatch {
  /** Empty when rows are only inserted. */
  readonly key: readonly string[];
  readonly changes: readonly Change[];
}

export function encodeBatch({ key, changes }: ChangeBatch): Buffer {
  const shapes = new Map<Shape, number>();
  const runs: [number, number][] = [];
  for (const { shape } of changes) {
    const index = shapes.get(shape) ?? shapes.set(shape, shapes.size).size - 1;
    const run = runs.at(-1);
    if (run?.[0] === index) run[1]++;
    else runs.push([index, 1]);
  }
  const header = JSON.stringify({ version: VERSION, key, shapes: [...shapes.keys()], runs });
  return Buffer.from(`${header}\n${changes.map(({ line }) => line).join('\n')}`);
}

/** `what` names the batch in errors. */
export function decodeBatch(bytes: Buffer, what: string): ChangeBatch {
  const lines = bytes.toString().split('\n');
  const { key, shapes, runs } = readStored(headerSchema, VERSION, JSON.parse(lines[0] ?? outOfRange()), what);
  if (runs.reduce((sum, [, count]) => sum + count, 1) !== lines.length) {
    throw new SangamError('SANGAM_DAMAGED_STATE', `${what} does not have as many rows as it counts.`);
  }
  const changes: Change[] = [];
  for (const [index, count] of runs) {
    const shape = shapes[index] ?? outOfRange();
    for (let left = count; left > 0; left--) changes.push({ shape, line: lines[changes.length + 1] ?? outOfRange() });
  }
  return { key, changes };
}

export const NULL_CELL = '\\N';

const ESCAPES: Record<string, string> = { '\\': '\\\\', '\t': '\\t', '\n': '\\n', '\r': '\\r' };
const UNESCAPES = Object.fromEntries(Object.entries(ESCAPES).map(([plain, escaped]) => [escaped, plain]));

export function textCell(text: string): string {
  return /[\\\t\n\r]/.test(text) ? text.replace(/[\\\t\n\r]/g, (found) => ESCAPES[found] ?? outOfRange()) : text;
}

export function hexOf(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength).toString('hex');
}

/** For MySQL alone, where bytes have no text. No text can look like it, since its backslashes are doubled. */
export function bytesCell(bytes: Uint8Array): string {
  return `\\x${hexOf(bytes)}`;
}

export function parameterOf(cell: string): Parameter {
  if (!cell.includes('\\')) return cell;
  if (cell === NULL_CELL) return null;
  if (cell.startsWith('\\x')) return Buffer.from(cell.slice(2), 'hex');
  return cell.replace(/\\./g, (found) => UNESCAPES[found] ?? outOfRange());
}

export function parametersOf(line: string): Parameter[] {
  return line.split('\t').map(parameterOf);
}
