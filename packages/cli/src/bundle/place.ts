import { readFileSync } from 'node:fs';
import { displayPath } from '../output/text.ts';

/** Lines and columns count from 1. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

const WIDEST_QUOTE = 200;

/** A message under its place, followed by the line itself with a mark at the column. */
export function messageAt({ file, line, column }: Place, message: string): string {
  const heading = `${displayPath(file)}:${line}:${column}: ${message}`;
  const text = lineOf(file, line)?.replaceAll('\t', ' ');
  if (text === undefined || text.length > WIDEST_QUOTE) return heading;
  const mark = column <= text.length + 1 ? `\n  ${' '.repeat(String(line).length)} | ${' '.repeat(column - 1)}^` : '';
  return `${heading}\n  ${line} | ${text}${mark}`;
}

function lineOf(file: string, line: number): string | undefined {
  try {
    return readFileSync(file, 'utf8').split(/\r\n?|\n/)[line - 1];
  } catch {
    // A package's own source map may name files that it does not ship.
    return undefined;
  }
}
