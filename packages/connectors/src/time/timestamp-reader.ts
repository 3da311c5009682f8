import type { TimeRule } from '@sangam/api';
import { describeValue, SangamError } from '@sangam/base';
import { epochBigIntMs, epochNumberMs, epochTextMs } from './epoch-time.ts';
import { readIsoTime } from './iso-time.ts';
import { patternsFor } from './suggest-pattern.ts';
import { PLAIN_FORMS, readForm } from './time-forms.ts';
import { compilePattern } from './time-pattern.ts';
import { type Zone, zoneOf } from './zone.ts';

export type TimeReading = Pick<TimeRule, 'unit' | 'format' | 'timeZone'> & {
  /** The zone of the job's windows, where the source names none and so may have been meant to share it. */
  readonly windowZone?: string | undefined;
};

/** The range of a Date. */
const LATEST_MS = 8.64e15;
const LONGEST_TEXT = 100;

/**
 * Gives a function that turns what a user's timestamp function returned into whole milliseconds, or throws the reason
 * why it cannot. A wrong pattern or zone is refused here, at once.
 */
export function timestampReader({ unit, format, timeZone }: TimeReading): (time: unknown) => number {
  const zone = knownZone(timeZone);
  const pattern = format === null ? null : compilePattern(format);

  const inRange = (ms: number, time: unknown): number => {
    // Adding zero turns -0 into 0.
    if (ms >= -LATEST_MS && ms <= LATEST_MS) return ms + 0;
    if (Number.isNaN(ms)) throw new Error(`the time is ${time instanceof Date ? 'an invalid Date' : 'NaN'}`);
    throw new Error(
      `the time ${describeValue(time)} is out of range when read in '${unit}'. ` +
        "Set timestampUnit to the unit that it is in: 's', 'ms', 'us' or 'ns'",
    );
  };

  const readText = (untrimmed: string): number => {
    const text = untrimmed.trim();
    if (text === '') throw new Error('the time is empty');
    if (text.length > LONGEST_TEXT) throw new Error(`the time ${describeValue(text)} is too long to be one`);
    if (pattern !== null) {
      const ms = readForm(pattern, text, zone);
      if (ms !== null) return ms;
      throw new Error(`the time ${describeValue(text)} does not match timestampFormat ${describeValue(format)}`);
    }
    const epochMs = epochTextMs(text, unit);
    if (epochMs !== null) return inRange(epochMs, text);
    for (const form of PLAIN_FORMS) {
      const ms = readForm(form, text, zone);
      if (ms !== null) return ms;
    }
    throw unreadable(text);
  };

  return (time) => {
    if (pattern === null) {
      if (typeof time === 'number') return inRange(epochNumberMs(time, unit), time);
      if (typeof time === 'bigint') return inRange(epochBigIntMs(time, unit), time);
      if (typeof time === 'string') {
        const ms = readIsoTime(time, zone);
        return Number.isNaN(ms) ? readText(time) : ms;
      }
    }
    // With a pattern, a number such as 20210326 is its digits.
    if (typeof time === 'string' || typeof time === 'number' || typeof time === 'bigint') return readText(`${time}`);
    if (time instanceof Date) return inRange(time.getTime(), time);
    if (isProtobufTimestamp(time))
      return inRange(Number(time.seconds) * 1000 + Math.floor((time.nanos ?? 0) / 1e6), time);
    const advice =
      time === undefined ? ". Check the field's name and its letter case, or give the source a schema" : '';
    throw new Error(
      `the timestamp function gave ${describeValue(time)}, and not a number, bigint, string or Date${advice}`,
    );
  };
}

function isProtobufTimestamp(time: unknown): time is { seconds: number | bigint; nanos?: number } {
  if (typeof time !== 'object' || time === null || !('seconds' in time)) return false;
  const { seconds, nanos = 0, ...rest } = { nanos: undefined, ...time };
  return (
    (Number.isInteger(seconds) || typeof seconds === 'bigint') &&
    Number.isInteger(nanos) &&
    Object.keys(rest).length === 0
  );
}

function knownZone(name: string): Zone {
  try {
    return zoneOf(name);
  } catch (cause) {
    throw new SangamError(
      'SANGAM_INVALID_JOB',
      `timeZone ${describeValue(name)} is not known. Use an IANA name such as 'America/New_York'.`,
      { cause },
    );
  }
}

function unreadable(text: string): Error {
  const shown = describeValue(text);
  const patterns = patternsFor(text).map((pattern) => `'${pattern}'`);
  if (patterns.length === 0) {
    return new Error(`the time ${shown} is neither ISO 8601 nor an epoch number. Set timestampFormat to its pattern`);
  }
  return new Error(
    `the time ${shown} is in a form that does not tell the order of its parts. ` +
      `Set timestampFormat, such as ${patterns.join(' or ')}`,
  );
}
