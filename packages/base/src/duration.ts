import { describeValue } from './describe-value.ts';
import { SangamError } from './errors.ts';
import { outOfRange } from './invariant.ts';

/** A number of milliseconds, or text such as `'250ms'`, `'-2s'`, `'15m'`, `'1h30m'` or `'7d'`. */
export type Duration = number | string;

const UNIT_MS: Readonly<Record<string, number>> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };
const WHOLE = /^[+-]?(?:\d+(?:\.\d+)? ?(?:ms|s|m|h|d) ?)+$/;
const PART = /(\d+(?:\.\d+)?) ?(ms|s|m|h|d)/g;
/** Decimal fractions are not exact in binary: 1.1 * 1000 is a little over 1100. */
const ROUNDING_SLACK_MS = 1e-4;

function readText(text: string): number {
  if (text === '0') return 0;
  if (!WHOLE.test(text)) return Number.NaN;
  let totalMs = 0;
  for (const [, amount, unit = ''] of text.matchAll(PART)) totalMs += Number(amount) * (UNIT_MS[unit] ?? outOfRange());
  const roundedMs = Math.round(totalMs);
  const exactMs = Math.abs(roundedMs - totalMs) < ROUNDING_SLACK_MS ? roundedMs : totalMs;
  return text.startsWith('-') ? -exactMs : exactMs;
}

/** Gives whole milliseconds, which may be negative. `what` names the value in the error. */
export function parseDuration(value: unknown, what: string): number {
  const ms = typeof value === 'string' ? readText(value.trim()) : value;
  // Adding zero turns -0 into 0.
  if (typeof ms === 'number' && Number.isSafeInteger(ms)) return ms + 0;
  const isFraction = typeof ms === 'number' && Number.isFinite(ms) && !Number.isInteger(ms);
  const wanted = isFraction
    ? 'a whole number of milliseconds'
    : "a duration such as '250ms', '30s', '15m', '1h' or '7d', or a number of milliseconds";
  throw new SangamError('SANGAM_INVALID_JOB', `${what} must be ${wanted}, but it is ${describeValue(value)}.`);
}

export function parsePositiveDuration(value: unknown, what: string): number {
  const ms = parseDuration(value, what);
  if (ms > 0) return ms;
  throw new SangamError('SANGAM_INVALID_JOB', `${what} must be more than zero, but it is ${describeValue(value)}.`);
}

export function parseNonNegativeDuration(value: unknown, what: string): number {
  const ms = parseDuration(value, what);
  if (ms >= 0) return ms;
  throw new SangamError('SANGAM_INVALID_JOB', `${what} must not be negative, but it is ${describeValue(value)}.`);
}
