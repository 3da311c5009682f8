import { DAY_MS, type Duration, parseDuration, parsePositiveDuration } from '@sangam/base';
import { checkChoice, checkFunction, checkOptions } from './checks.ts';
import type { TimeDomain, Windows } from './graph/nodes.ts';
import { checkTimeZone } from './time-options.ts';

/** Says which windows a record of type `T` belongs to. */
export interface WindowAssigner<T = unknown> {
  readonly windows: Windows;
  /** Never there: it only carries the type. */
  readonly accepts?: (record: T) => void;
}

export interface WindowOptions {
  /** `'event'` (the default) goes by records' timestamps, `'processing'` by the clock when they arrive. */
  readonly time?: TimeDomain | undefined;
}

export interface FixedWindowOptions extends WindowOptions {
  /** Moves the windows' starts, which are otherwise counted from midnight UTC on 1 January 1970. */
  readonly offset?: Duration | undefined;
}

export interface TumblingWindowOptions extends FixedWindowOptions {
  /** An IANA zone, whose clock the windows follow. A day may then have 23 or 25 hours. */
  readonly timeZone?: string | undefined;
}

/** 1 January 1970 was a Thursday. */
const FIRST_MONDAY_MS = 4 * DAY_MS;
const CALENDAR_SIZE = /^([1-9]\d{0,3}) ?(w|mo|y)$/;

function timeDomainOf({ time = 'event' }: WindowOptions, call: string): TimeDomain {
  return checkChoice(time, ['event', 'processing'], `The option time of ${call}`);
}

/** Windows end to end. The size is a duration, or weeks from Monday, months or years: `'1w'`, `'3mo'`, `'1y'`. */
export function tumbling(size: Duration, options: TumblingWindowOptions = {}): WindowAssigner {
  const call = 'tumbling()';
  const [, amount, period] = (typeof size === 'string' && CALENDAR_SIZE.exec(size.trim())) || [];
  const count =
    period === undefined
      ? parsePositiveDuration(size, `The size of ${call}`)
      : Number(amount) * (period === 'w' ? 7 * DAY_MS : period === 'y' ? 12 : 1);
  checkOptions(options, ['offset', 'time', 'timeZone'], call);
  const time = timeDomainOf(options, call);
  const offsetMs = parseDuration(options.offset ?? 0, `The offset of ${call}`) + (period === 'w' ? FIRST_MONDAY_MS : 0);
  const unit = period === 'mo' || period === 'y' ? 'month' : 'ms';
  const timeZone = checkTimeZone(options.timeZone ?? 'UTC', `The option timeZone of ${call}`);
  return unit === 'ms' && timeZone === 'UTC'
    ? { windows: { type: 'fixed', time, sizeMs: count, slideMs: count, offsetMs } }
    : { windows: { type: 'calendar', time, unit, count, offsetMs, timeZone } };
}

/** Windows of one size, of which one starts every `slide`. */
export function sliding(size: Duration, slide: Duration, options: FixedWindowOptions = {}): WindowAssigner {
  const call = 'sliding()';
  const sizeMs = parsePositiveDuration(size, `The size of ${call}`);
  const slideMs = parsePositiveDuration(slide, `The slide of ${call}`);
  checkOptions(options, ['offset', 'time'], call);
  const offsetMs = parseDuration(options.offset ?? 0, `The offset of ${call}`);
  return { windows: { type: 'fixed', time: timeDomainOf(options, call), sizeMs, slideMs, offsetMs } };
}

/** A window for each burst of a key's records. It ends when no record follows within the gap. */
export function session<T = unknown>(
  gap: Duration | ((record: T) => Duration),
  options: WindowOptions = {},
): WindowAssigner<T> {
  checkOptions(options, ['time'], 'session()');
  const what = 'The gap of session()';
  return {
    windows: {
      type: 'session',
      time: timeDomainOf(options, 'session()'),
      gap: typeof gap === 'function' ? checkFunction(gap, what) : parsePositiveDuration(gap, what),
    },
  };
}
