import { readOffsetMs } from '@sangam/base';
import { wallClockMs } from '../time/calendar.ts';

const ISO_TIME = /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:\.(\d{1,9}))?)?(Z|[+-]\d\d(?::?\d\d)?)?)?$/;
const FIRST_MS = Date.parse('0001-01-01T00:00Z');
const END_MS = Date.parse('+010000-01-01T00:00Z');

/** `2021-03-26 12:09:00.500`, or undefined beyond the years that it can show. */
export function utcTextOf(timeMs: number): string | undefined {
  if (!(timeMs >= FIRST_MS && timeMs < END_MS)) return undefined;
  const iso = new Date(timeMs).toISOString();
  return `${iso.slice(0, 10)} ${iso.slice(11, 23)}`;
}

/**
 * The same for ISO 8601 text, with all the digits of its fraction. Text without an offset is taken for UTC. The servers
 * cannot be left to read it: they drop an offset or refuse it, and guess at the order of day and month.
 */
export function utcTextOfIso(text: string): string | undefined {
  const match = ISO_TIME.exec(text);
  if (match === null) return undefined;
  const part = (index: number): number => Number(match[index] ?? 0);
  const wallMs = wallClockMs(part(1), part(2), part(3), part(4), part(5), part(6), 0);
  const whole = utcTextOf(wallMs - (readOffsetMs(match[8] ?? 'Z') ?? Number.NaN));
  return whole && `${whole.slice(0, -3)}${(match[7] ?? '').padEnd(3, '0')}`;
}
