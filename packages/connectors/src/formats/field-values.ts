import type { Field } from '@sangam/api';
import { describeValue, reasonOf } from '@sangam/base';
import { type TimeReading, timestampReader } from '../time/timestamp-reader.ts';
import { type DecimalRule, readNumber } from './number-text.ts';

export interface FieldReading {
  /** How the source reads its times, so that a date field agrees with its timestamps. */
  readonly time?: TimeReading | null | undefined;
  readonly decimal?: DecimalRule | undefined;
}

const UTC: TimeReading = { unit: 'ms', format: null, timeZone: 'UTC' };
const NO_VALUE = /^(?:|na|n\/a|#n\/a|nan|null|none|\\n)$/i;
const BOOLEANS = new Map([
  ...['true', 't', 'yes', 'y', '1'].map((text) => [text, true] as const),
  ...['false', 'f', 'no', 'n', '0'].map((text) => [text, false] as const),
]);

function readBoolean(text: string): boolean {
  const value = BOOLEANS.get(text.toLowerCase());
  if (value === undefined) throw new Error(`${describeValue(text)} is neither true nor false`);
  return value;
}

/** Dates are read here because zod's coercion would use the machine's time zone. */
function dateReader({ time }: FieldReading): (value: unknown) => Date {
  const own = timestampReader(time ?? UTC);
  if (!time?.format) return (value) => new Date(own(value));
  // The pattern is that of the event time. Another date field need not share it.
  const plain = timestampReader({ ...time, format: null });
  return (value) => {
    try {
      return new Date(own(value));
    } catch (mismatch) {
      try {
        return new Date(plain(value));
      } catch {
        throw mismatch;
      }
    }
  };
}

function typedReader({ type }: Field, reading: FieldReading): ((text: string) => unknown) | null {
  if (type === 'string' || type === 'other') return null;
  if (type === 'boolean') return readBoolean;
  if (type === 'date') return dateReader(reading);
  const { decimal = 'point-presumed' } = reading;
  return (text) => {
    const value = readNumber(text, decimal);
    if (type === 'bigint') return Number.isSafeInteger(value) ? BigInt(value) : value;
    if (type === 'integer' || typeof value === 'number') return value;
    throw new Error(`${value} is beyond 2^53, where a number loses digits. Declare it as z.bigint() or z.string()`);
  };
}

function naming<T>(field: Field, read: (value: T) => unknown): (value: T) => unknown {
  return (value) => {
    try {
      return read(value);
    } catch (error) {
      throw new Error(`in field '${field.name}', ${reasonOf(error)}`);
    }
  };
}

/** Gives a function that reads a cell of text as its field expects it, or null if the text needs no change. */
export function cellReader(field: Field, reading: FieldReading): ((cell: string) => unknown) | null {
  const empty = field.nullable ? null : undefined;
  const mayBeEmpty = field.nullable || field.optional;
  const read = typedReader(field, reading);
  if (read === null) return mayBeEmpty ? (cell) => (cell === '' ? empty : cell) : null;
  return naming(field, (cell: string) => {
    const text = cell.trim();
    if (mayBeEmpty && NO_VALUE.test(text)) return empty;
    if (text === '') throw new Error('the cell is empty. Declare the field as .nullable() or .optional() to allow it');
    return read(text);
  });
}

const toBigInt = (value: unknown): unknown =>
  typeof value === 'number' && Number.isSafeInteger(value) ? BigInt(value) : value;

export type Adapter = (record: unknown) => unknown;

/**
 * JSON has no way to write a small bigint or a date. Gives a function that converts the fields which the schema declares
 * as such, in place, or null if there are none.
 */
export function jsonAdapter(fields: readonly Field[], reading: FieldReading): Adapter | null {
  const changes = fields
    .filter(({ type }) => type === 'bigint' || type === 'date')
    .map((field) => ({
      name: field.name,
      change: field.type === 'bigint' ? toBigInt : naming(field, dateReader(reading)),
    }));
  if (changes.length === 0) return null;
  return (record) => {
    if (typeof record !== 'object' || record === null) return record;
    for (const { name, change } of changes) {
      const value: unknown = Reflect.get(record, name);
      if (value !== undefined && value !== null) Reflect.set(record, name, change(value));
    }
    return record;
  };
}
