import { broken } from '@sangam/base';
import { DAY_MS } from './calendar.ts';

/** Turns a wall-clock time, counted as if it were UTC, into the instant that it names. */
export type Zone = (wallMs: number) => number;

const CACHED_DAYS = 20_000;
const OFFSET = /^(?:UTC|GMT|UT|Z)?(?:([+-])(\d{1,2})(?::?(\d\d)(?::?(\d\d))?)?)?$/i;

/** Reads `Z`, `UTC`, `+05:30`, `-0800` or `GMT+1`. Gives null for anything else. */
export function readOffsetMs(text: string): number | null {
  const match = OFFSET.exec(text);
  if (match === null) return null;
  const [, sign, hours = '0', minutes = '0', seconds = '0'] = match;
  if (Number(hours) > 23 || Number(minutes) > 59 || Number(seconds) > 59) return null;
  return (sign === '-' ? -1000 : 1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
}

/** The offsets in force around one day. They are equal unless the clocks change. */
interface Transition {
  readonly beforeMs: number;
  readonly afterMs: number;
  readonly atMs: number;
}

/**
 * Takes an IANA name or an offset, and throws a RangeError for anything else. As in java.time and Temporal, a time
 * that occurs twice is the earlier one, and a time that is skipped moves on by the length of the gap.
 */
export function zoneOf(name: string): Zone {
  const fixedMs = readOffsetMs(name);
  if (fixedMs !== null) return (wallMs) => wallMs - fixedMs;

  const formatter = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset' });
  const offsetAt = (instantMs: number): number => {
    const text = formatter.format(instantMs);
    const offset = text.slice(text.indexOf('GMT')).replace('\u2212', '-');
    return readOffsetMs(offset) ?? broken(`Intl gives a readable offset, unlike '${offset}'`);
  };
  // Intl takes microseconds a call, so it is asked once for each day.
  const days = new Map<number, Transition>();
  return (wallMs) => {
    const day = Math.floor(wallMs / DAY_MS);
    let transition = days.get(day);
    if (transition === undefined) {
      if (days.size === CACHED_DAYS) days.clear();
      transition = findTransition(offsetAt, (day - 1) * DAY_MS, (day + 2) * DAY_MS);
      days.set(day, transition);
    }
    const { beforeMs, afterMs, atMs } = transition;
    return wallMs - (wallMs < atMs + Math.max(beforeMs, afterMs) ? beforeMs : afterMs);
  };
}

function findTransition(offsetAt: (instantMs: number) => number, fromMs: number, toMs: number): Transition {
  const beforeMs = offsetAt(fromMs);
  const afterMs = offsetAt(toMs);
  let low = fromMs;
  let high = toMs;
  while (beforeMs !== afterMs && high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (offsetAt(middle) === beforeMs) low = middle;
    else high = middle;
  }
  return { beforeMs, afterMs, atMs: high };
}
