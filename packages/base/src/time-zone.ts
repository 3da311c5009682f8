import { broken } from './invariant.ts';

export const DAY_MS = 86_400_000;
/** The furthest that a Date goes from the epoch. */
export const LAST_TIME = 8.64e15;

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

/** A zone's offsets from UTC before and from an instant. They are equal unless the clocks change then. */
export interface Transition {
  readonly beforeMs: number;
  readonly afterMs: number;
  readonly atMs: number;
}

/**
 * Gives the transition that lies within a day of a time, which may therefore be an instant or a wall-clock time.
 * Takes an IANA name, and throws a RangeError for anything else.
 */
export function transitionsOf(timeZone: string): (nearMs: number) => Transition {
  const formatter = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  const offsetAt = (instantMs: number): number => {
    const text = formatter.format(Math.max(-LAST_TIME, Math.min(instantMs, LAST_TIME)));
    const offset = text.slice(text.indexOf('GMT')).replace('\u2212', '-');
    return readOffsetMs(offset) ?? broken(`Intl gives a readable offset, unlike '${offset}'`);
  };
  // Intl takes microseconds a call, so it is asked once for each day. Luxon and date-fns ask it for each instant.
  const days = new Map<number, Transition>();
  return (nearMs) => {
    const day = Math.floor(nearMs / DAY_MS);
    let transition = days.get(day);
    if (transition === undefined) {
      if (days.size === CACHED_DAYS) days.clear();
      transition = findTransition(offsetAt, (day - 1) * DAY_MS, (day + 2) * DAY_MS);
      days.set(day, transition);
    }
    return transition;
  };
}

function findTransition(offsetAt: (instantMs: number) => number, fromMs: number, toMs: number): Transition {
  const beforeMs = offsetAt(fromMs);
  const afterMs = offsetAt(toMs);
  let low = fromMs;
  let high = toMs;
  while (beforeMs !== afterMs && high - low > 1) {
    const middle = low + Math.floor((high - low) / 2);
    if (offsetAt(middle) === beforeMs) low = middle;
    else high = middle;
  }
  return { beforeMs, afterMs, atMs: high };
}

export function isTimeZone(name: string): boolean {
  try {
    transitionsOf(name);
    return true;
  } catch {
    return false;
  }
}
