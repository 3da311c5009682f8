import { describeValue } from './describe-value.ts';
import { SangamError } from './errors.ts';
import { outOfRange } from './invariant.ts';

const UNIT_BYTES: Readonly<Record<string, number>> = { b: 1, k: 2 ** 10, m: 2 ** 20, g: 2 ** 30 };

export const DEFAULT_STATE_MEMORY_BYTES = 256 * 2 ** 20;

/** Reads a number of bytes, or text such as `64kb`, `256mb` or `1.5gb`. Units are powers of 1024. */
export function parseSize(value: string | number, what: string): number {
  const [, amount, unit = 'b'] = /^(\d+(?:\.\d+)?) ?(?:([kmg])i?)?b?$/.exec(String(value).trim().toLowerCase()) ?? [];
  const bytes = Math.round(Number(amount) * (UNIT_BYTES[unit] ?? outOfRange()));
  if (Number.isSafeInteger(bytes) && bytes > 0) return bytes;
  throw new SangamError(
    'SANGAM_USAGE',
    `${what} must be a size such as 64kb, 256mb or 2gb, but it is ${describeValue(value)}.`,
  );
}
