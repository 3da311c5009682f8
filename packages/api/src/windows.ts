import { type Duration, parseDuration, parsePositiveDuration } from '@sangam/base';
import { checkChoice, checkFunction, checkOptions } from './checks.ts';
import type { FixedWindows, SessionWindows, TimeDomain } from './graph/nodes.ts';

/** Says which windows a record of type `T` belongs to. */
export interface WindowAssigner<T = unknown> {
  readonly windows: FixedWindows | SessionWindows;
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

function timeDomainOf({ time = 'event' }: WindowOptions, call: string): TimeDomain {
  return checkChoice(time, ['event', 'processing'], `The option time of ${call}`);
}

function fixed(call: string, size: Duration, slide: Duration, options: FixedWindowOptions): WindowAssigner {
  const sizeMs = parsePositiveDuration(size, `The size of ${call}`);
  const slideMs = parsePositiveDuration(slide, `The slide of ${call}`);
  checkOptions(options, ['offset', 'time'], call);
  const offsetMs = parseDuration(options.offset ?? 0, `The offset of ${call}`);
  return { windows: { type: 'fixed', time: timeDomainOf(options, call), sizeMs, slideMs, offsetMs } };
}

/** Windows of one size, end to end. Each record is in exactly one. */
export function tumbling(size: Duration, options: FixedWindowOptions = {}): WindowAssigner {
  return fixed('tumbling()', size, size, options);
}

/** Windows of one size, of which one starts every `slide`. */
export function sliding(size: Duration, slide: Duration, options: FixedWindowOptions = {}): WindowAssigner {
  return fixed('sliding()', size, slide, options);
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
