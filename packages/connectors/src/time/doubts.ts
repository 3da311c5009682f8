import type { TimestampUnit } from '@sangam/api';
import { describeValue, type Logger } from '@sangam/base';
import { epochNumberMs } from './epoch-time.ts';
import { type TimeReading, timestampReader } from './timestamp-reader.ts';

const UNITS: readonly TimestampUnit[] = ['s', 'ms', 'us', 'ns'];
const DATE_DIGITS = /^(?:19|20)\d\d(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01])(?:(?:[01]\d|2[0-3])(?:[0-5]\d){0,2})?$/;

const isUsual = (ms: number): boolean => ms >= Date.UTC(1990, 0) && ms < Date.UTC(2100, 0);
/** Counted from 1970, as Avro and Debezium do, or from a spreadsheet's 30 December 1899. */
const isUsualDay = (days: number): boolean => [0, Date.UTC(1899, 11, 30)].some((ms) => isUsual(ms + days * 86_400_000));

/** Says what else a number could mean. `why` doubts the unit of event times, so this does so only for a field. */
function otherMeaning(digits: string, field: string | undefined): string | undefined {
  if (DATE_DIGITS.test(digits)) {
    return `If its digits are a date, set timestampFormat: '${'yyyyMMddHHmmss'.slice(0, digits.length)}' on the source.`;
  }
  if (field === undefined) return undefined;
  if (isUsualDay(Number(digits))) {
    return "If it counts days, as a spreadsheet's serial date does, declare this field as z.number() and convert it.";
  }
  const unit = UNITS.find((other) => isUsual(epochNumberMs(Number(digits), other)));
  if (unit === undefined) return undefined;
  return (
    `For ${new Date(epochNumberMs(Number(digits), unit)).toISOString()}, set timestampUnit: '${unit}' on the source. ` +
    'If its other times have another unit, declare this field as z.number() and convert it.'
  );
}

/** The same text names another instant in another zone only if it has no offset of its own. */
function zoneDoubt(reading: TimeReading, time: unknown, ms: number): string | undefined {
  const { windowZone } = reading;
  if (windowZone === undefined || typeof time !== 'string') return undefined;
  if (timestampReader({ ...reading, timeZone: '+01:00' })(time) === ms) return undefined;
  return (
    `The time ${describeValue(time)} names no zone and is read as UTC, but the job has windows in ${windowZone}. If it ` +
    `is a local time there, set timeZone: '${windowZone}' beside the option timestamp. If it is UTC, set timeZone: 'UTC'.`
  );
}

/**
 * A `timestampReader` that warns if the first time, zeros aside, was probably meant otherwise. Later
 * ones are not looked at: among many, some would look like a date by chance. Without `field`, it reads event times.
 */
export function doubtingReader(
  reading: TimeReading,
  log: Logger | undefined,
  field?: string,
): (time: unknown) => number {
  const read = timestampReader(reading);
  if (log === undefined) return read;
  let isSettled = false;
  return (time) => {
    const ms = read(time);
    if (isSettled || (ms === 0 && field !== undefined)) return ms;
    isSettled = true;
    const doubt = zoneDoubt(reading, time, ms);
    if (doubt !== undefined) log.warn({ kind: 'time', field }, doubt);
    const digits = time instanceof Date || reading.format !== null ? '' : String(time).trim();
    const cure = isUsual(ms) || !/^\d+(?:\.\d+)?$/.test(digits) ? undefined : otherMeaning(digits, field);
    if (cure === undefined) return ms;
    const subject = field === undefined ? `The time ${digits}` : `${digits} in the field '${field}'`;
    const shown = new Date(ms).toISOString();
    log.warn({ kind: 'time', field }, `${subject} is read as an epoch number in '${reading.unit}': ${shown}. ${cure}`);
    return ms;
  };
}
