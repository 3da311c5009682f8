import { type Duration, isTimeZone, parseNonNegativeDuration, parsePositiveDuration } from '@sangam/base';
import { checkChoice, checkFunction, invalidJob, wrongValue } from './checks.ts';
import type { TimeRule, TimestampUnit } from './graph/nodes.ts';

/** An epoch number, a `Date`, or text such as `'2021-03-26T12:09:00Z'`. */
export type Timestamp = number | bigint | string | Date;

/** A `google.protobuf.Timestamp`. */
export interface ProtobufTimestamp {
  readonly seconds: number | bigint;
  readonly nanos?: number | undefined;
}

export interface TimeOptions<T> {
  /** Gives a record's event time. Kafka's default is the message's own time. */
  readonly timestamp?: ((record: T) => Timestamp | ProtobufTimestamp) | undefined;
  /** The unit of times that are numbers. The default is `'ms'`. */
  readonly timestampUnit?: TimestampUnit | undefined;
  /** A pattern such as `'dd/MM/yyyy HH:mm'`. */
  readonly timestampFormat?: string | undefined;
  /** An IANA zone for times that name none. The default is UTC. */
  readonly timeZone?: string | undefined;
  /** How far out of order records may be. By default 0 for unbounded input, and without limit for bounded input. */
  readonly outOfOrderness?: Duration | undefined;
  /** A partition that has had nothing to read for this long stops holding the watermark back. */
  readonly idleAfter?: Duration | undefined;
  /** With `idleAfter`: while the source is idle, its watermark advances with the clock, so the last window closes. */
  readonly followClock?: boolean | undefined;
  /** How far ahead of the others, in event time, a partition may be read. `Infinity` turns the limit off. */
  readonly maxDrift?: Duration | undefined;
  /** A record further ahead of the clock does not move the watermark. By default `'5m'` for unbounded input. */
  readonly maxFutureSkew?: Duration | undefined;
  /**
   * A record is late exactly if it is more than `outOfOrderness` behind an earlier one of its own partition or file,
   * whatever the job's speed. It goes to this stream's `late()`, and reaches no operator.
   */
  readonly repeatable?: boolean | undefined;
}

const DEFAULT_FUTURE_SKEW_MS = 5 * 60_000;

function parseLimit(value: unknown, what: string): number {
  return value === Number.POSITIVE_INFINITY ? value : parseNonNegativeDuration(value, what);
}

function checkFlag(flag: unknown, what: string): boolean {
  return checkChoice(flag, [true, false], what);
}

function checkFormat(format: unknown, what: string): string {
  if (typeof format === 'string' && format !== '') return format;
  throw wrongValue(what, "a pattern such as 'dd/MM/yyyy HH:mm'", format);
}

export function checkTimeZone(timeZone: unknown, what: string): string {
  if (typeof timeZone === 'string' && isTimeZone(timeZone)) return timeZone;
  throw wrongValue(what, "an IANA zone such as 'America/New_York'", timeZone);
}

/** Checks the options and fills in their defaults. `owner` names the source or call in errors. */
export function timeRuleOf<T>(options: TimeOptions<T>, bounded: boolean, owner: string): TimeRule {
  const read = <Name extends keyof TimeOptions<T>, Value>(
    name: Name,
    check: (value: NonNullable<TimeOptions<T>[Name]>, what: string) => Value,
  ): Value | null => {
    const value = options[name];
    return value === undefined || value === null ? null : check(value, `The option ${name} of ${owner}`);
  };
  const rule: TimeRule = {
    timestamp: read('timestamp', checkFunction),
    unit: read('timestampUnit', (unit, what) => checkChoice(unit, ['s', 'ms', 'us', 'ns'], what)) ?? 'ms',
    format: read('timestampFormat', checkFormat),
    timeZone: read('timeZone', checkTimeZone) ?? 'UTC',
    ...(!options.timeZone && { assumesUtc: true }),
    outOfOrdernessMs: read('outOfOrderness', parseNonNegativeDuration) ?? (bounded ? null : 0),
    idleAfterMs: read('idleAfter', parsePositiveDuration),
    followClock: read('followClock', checkFlag) ?? false,
    maxDriftMs: read('maxDrift', parseLimit),
    maxFutureSkewMs: read('maxFutureSkew', parseLimit) ?? (bounded ? Number.POSITIVE_INFINITY : DEFAULT_FUTURE_SKEW_MS),
    repeatable: read('repeatable', checkFlag) ?? false,
  };
  if (rule.followClock && rule.idleAfterMs === null) {
    throw invalidJob(`The option followClock of ${owner} acts only once the input is idle. Set idleAfter too.`);
  }
  return rule;
}
