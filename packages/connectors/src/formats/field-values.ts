import type { Choice, Expectation, Field } from '@sangam/api';
import { describeValue, type Logger, reasonOf } from '@sangam/base';
import { doubtingReader } from '../time/doubts.ts';
import type { TimeReading } from '../time/timestamp-reader.ts';
import { bestFit } from './best-fit.ts';
import { type DecimalRule, readNumber } from './number-text.ts';

export interface FieldReading {
  /** How the source reads its times, so that a date field agrees with its timestamps. */
  readonly time?: TimeReading | null | undefined;
  readonly decimal?: DecimalRule | undefined;
  /** Hears of times that were probably meant otherwise. */
  readonly log?: Logger | undefined;
}

const UTC: TimeReading = { unit: 'ms', format: null, timeZone: 'UTC' };
const NO_VALUE = /^(?:|na|n\/a|#n\/a|<na>|nan|nat|null|none|\\n)$/i;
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
function dateReader(name: string, { time, log }: FieldReading): (value: unknown) => Date {
  const own = doubtingReader(time ?? UTC, log, name);
  if (!time?.format) return (value) => new Date(own(value));
  // The pattern is that of the event time. Another date field need not share it.
  const plain = doubtingReader({ ...time, format: null }, log, name);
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

function typedReader({ name, type }: Field, reading: FieldReading): ((text: string) => unknown) | null {
  if (type === 'string' || type === 'other') return null;
  if (type === 'boolean') return readBoolean;
  if (type === 'date') return dateReader(name, reading);
  const { decimal = 'point-presumed' } = reading;
  return (text) => {
    const value = readNumber(text, decimal);
    if (type === 'bigint') return Number.isSafeInteger(value) ? BigInt(value) : value;
    if (type === 'integer' || typeof value === 'number') return value;
    throw new Error(`${value} is beyond 2^53, where a number loses digits. Declare it as z.bigint() or z.string()`);
  };
}

function naming<T>(field: Pick<Field, 'name'>, read: (value: T) => unknown): (value: T) => unknown {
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
  const attempts = (field.choices ?? []).map((choice) => {
    const typed = typedReader({ ...choice, name: field.name }, reading);
    return { choice, isTyped: typed !== null, read: (cell: string) => (typed === null ? cell : typed(cell.trim())) };
  });
  if (attempts.some(({ isTyped }) => isTyped)) {
    return naming(field, (cell: string) => {
      const isText = (): boolean => attempts.some(({ choice }) => choice.misfit(cell) === 0);
      const isMissing = mayBeEmpty && (cell === '' || (NO_VALUE.test(cell.trim()) && !isText()));
      return isMissing ? empty : bestFit(attempts, cell, cell);
    });
  }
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

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** Converts the fields of an object. Below the top it makes a copy, since a union may try several readings. */
function fieldsAdapter(fields: readonly Field[], path: string | null, reading: FieldReading): Adapter | null {
  const changes = fields.flatMap((field) => {
    const change = valueAdapter(field, path === null || path === '' ? field.name : `${path}.${field.name}`, reading);
    return change === null ? [] : [{ name: field.name, change }];
  });
  if (changes.length === 0) return null;
  return (input) => {
    if (!isObject(input) || (path !== null && Array.isArray(input))) return input;
    const record = path === null ? input : { ...input };
    for (const { name, change } of changes) {
      const value: unknown = Reflect.get(record, name);
      if (value !== undefined && value !== null) Reflect.set(record, name, change(value));
    }
    return record;
  };
}

function itemsAdapter(adapt: Adapter): Adapter {
  const change: Adapter = (item) => (item === undefined || item === null ? item : adapt(item));
  return (value) => {
    if (Array.isArray(value)) return value.map(change);
    if (!isObject(value) || Object.getPrototypeOf(value) !== Object.prototype) return value;
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, change(item)]));
  };
}

function unionAdapter(choices: readonly Choice[], path: string, reading: FieldReading): Adapter | null {
  const adapters = choices.map((choice) => valueAdapter(choice, path, reading));
  if (adapters.every((adapt) => adapt === null)) return null;
  const attempts = choices.map((choice, index) => ({ choice, read: adapters[index] ?? ((value: unknown) => value) }));
  return (value) => bestFit(attempts, value, value);
}

function valueAdapter(expected: Expectation, path: string, reading: FieldReading): Adapter | null {
  const { type, fields, item, choices } = expected;
  if (type === 'bigint') return toBigInt;
  if (fields !== undefined) return fieldsAdapter(fields, path, reading);
  if (choices !== undefined) return unionAdapter(choices, path, reading);
  if (item !== undefined) {
    const adapt = valueAdapter(item, `${path}[]`, reading);
    return adapt === null ? null : itemsAdapter(adapt);
  }
  if (type !== 'date') return null;
  const read = naming({ name: path }, dateReader(path, reading));
  if (!expected.isTolerant || !/[.[]/.test(path)) return read;
  // Jobs rely on a nested z.coerce.date() or catch() getting the forms that are not read here.
  return (value) => {
    try {
      return read(value);
    } catch {
      return value;
    }
  };
}

/**
 * JSON has no way to write a small bigint or a date. Gives a function that converts what the schema declares as such, at
 * any depth, or null if there is nothing. It may change the record in place. `variants` are those of a union of objects.
 */
export function jsonAdapter(
  fields: readonly Field[],
  reading: FieldReading,
  variants: readonly Choice[] = [],
): Adapter | null {
  return variants.length > 0 ? unionAdapter(variants, '', reading) : fieldsAdapter(fields, null, reading);
}
