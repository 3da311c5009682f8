import { resolve } from 'node:path';
import { parseDuration, parseSize } from '@sangam/base';
import { InvalidArgumentError } from 'commander';

export function integerFrom(least: number, most: number): (text: string) => number {
  return (text) => {
    const value = /^\d+$/.test(text) ? Number(text) : Number.NaN;
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

export const port = integerFrom(0, 65_535);

export function portRange(text: string): { first: number; last: number } {
  const [, first = 0, last = 0] = (/^(\d+)-(\d+)$/.exec(text) ?? []).map(Number);
  if (first >= 1 && first <= last && last <= 65_535) return { first, last };
  throw new InvalidArgumentError('Give the first and the last port, such as 7000-7015.');
}

export function address(text: string): string {
  const ports = text.split(',').map((one) => Number(/^(?:[\w.-]+|\[[\da-f:.]+\]):(\d+)$/i.exec(one.trim())?.[1]));
  if (ports.every((given) => given >= 1 && given <= 65_535)) return text;
  throw new InvalidArgumentError('Give HOST:PORT, such as 127.0.0.1:6123, or several with commas between them.');
}

/** Reads with one of the engine's parsers, but refuses in the words of a command line. */
function positive(read: () => number, advice: string): number {
  try {
    const value = read();
    if (value > 0) return value;
  } catch {
    // The advice covers it.
  }
  throw new InvalidArgumentError(advice);
}

/** In milliseconds. */
export function duration(text: string): number {
  const read = () => parseDuration(/^\d+$/.test(text) ? Number(text) : text, 'The value');
  return positive(read, 'Give a duration above zero, such as 500ms, 10s, 5m or 1h.');
}

/** In bytes. Whoever writes a bare 256 does not mean bytes, so the unit is required. */
export function size(text: string): number {
  const read = () => (/\d$/.test(text) ? 0 : parseSize(text, 'The value'));
  return positive(read, 'Give a size with its unit, such as 64mb or 2gb.');
}

export function param(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const split = text.indexOf('=');
  if (split < 1) throw new InvalidArgumentError('Give name=value.');
  return { ...earlier, [text.slice(0, split)]: text.slice(split + 1) };
}

/** Sorted, so that the order in which they are given is no change to a job. */
export function external(text: string, earlier: readonly string[] = []): string[] {
  if (text === 'off') return [];
  if (text === 'sangam' || text === 'zod') throw new InvalidArgumentError(`${text} is always bundled.`);
  if (/^(@[\w~-][\w.~-]*\/)?[\w~-][\w.~-]*$/.test(text)) return [...new Set([...earlier, text])].sort();
  throw new InvalidArgumentError('Give the name of one package, such as knex or @prisma/client.');
}

export function nonEmpty(text: string): string {
  // Most likely a shell variable that is not set. It must not pass for the current folder, or for no token.
  if (text === '') throw new InvalidArgumentError('It must not be empty.');
  return text;
}

/** A relative path starts where the command is typed, which a server cannot know. */
export function location(text: string): string {
  return /^[a-z][a-z\d+.-]+:\//i.test(text) ? text : resolve(nonEmpty(text));
}

/** Ends in a slash, so that routes resolve below a proxy's prefix. */
export function httpUrl(text: string): URL {
  if (!/^https?:\/\//i.test(text) || !URL.canParse(text)) {
    throw new InvalidArgumentError('Give a URL, such as http://127.0.0.1:8081.');
  }
  const { origin, pathname } = new URL(text);
  return new URL(origin + pathname.replace(/\/?$/, '/'));
}
