// Turns a field's value into the cell for its column. What a server would quietly turn into another value is refused.
import type { SqlSystem } from '@sangam/api';
import { stringifyJson } from '../formats/json-stringify.ts';
import { bytesCell, hexOf, NULL_CELL, textCell } from './batch-format.ts';
import type { Column, ColumnKind } from './database.ts';
import { utcTextOf, utcTextOfIso } from './time-text.ts';

/** A value that its column cannot hold. The message completes "The column …". */
export class UnfitValue extends Error {}

function unfit(reason: string): never {
  throw new UnfitValue(reason);
}

/** Takes a value that is neither null nor undefined. A key is never rounded, or two keys could become one. */
type Encode = (value: unknown, column: Column, isKey: boolean) => string | Uint8Array;

const DECIMAL = /^[+-]?(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;

function integerText(value: unknown): string {
  if (typeof value === 'number') {
    if (Number.isSafeInteger(value)) return String(value);
    if (Number.isInteger(value)) unfit('needs a bigint beyond 2^53, where a number has lost digits');
  }
  if (typeof value === 'bigint' || (typeof value === 'string' && /^[+-]?\d+$/.test(value))) return String(value);
  return typeof value === 'boolean' ? String(Number(value)) : unfit('takes a whole number');
}

function numberText(value: unknown): string {
  const isNumeric = typeof value === 'number' || typeof value === 'bigint' || typeof value === 'string';
  return isNumeric ? String(value) : unfit('takes a number, a bigint or the text of a number');
}

/** Negative for a number that ends in zeros before the point. */
function placesOf(text: string): number {
  const [, whole = '', fraction = '', exponent = '0'] = DECIMAL.exec(text) ?? [];
  const significant = `${whole}${fraction}`.replace(/0+$/, '');
  return significant === '' ? Number.NEGATIVE_INFINITY : significant.length - whole.length - Number(exponent);
}

/** A number is an approximation, which the column rounds. Text is exact. */
const decimalText: Encode = (value, { scale }, isKey) => {
  const text = numberText(value).trim();
  const mayRound = typeof value === 'number' && !isKey;
  return mayRound || placesOf(text) <= scale ? text : unfit(`keeps ${scale} digits after the point. Round it first`);
};

function timeText(value: unknown, { scale }: Column, isKey: boolean): string {
  if (typeof value === 'number') unfit('takes a Date or ISO 8601 text. For epoch milliseconds, pass new Date(value)');
  const text =
    (value instanceof Date ? utcTextOf(value.getTime()) : typeof value === 'string' && utcTextOfIso(value)) ||
    unfit('takes a Date or ISO 8601 text, within the years 1 to 9999');
  if (isKey && placesOf(text.slice(17)) > scale) unfit(`is in the key, and keeps ${scale} digits of a second`);
  return text;
}

/** PostgreSQL's words for the ends of time. MySQL refuses them. */
const isEndless = (value: unknown): value is string => value === 'infinity' || value === '-infinity';

const dateText: Encode = (value, column) => {
  if (isEndless(value)) return value;
  const text = timeText(value, column, false);
  if (/ 00:00:00\.0+$/.test(text)) return text.slice(0, 10);
  return unfit("takes a day, as 'YYYY-MM-DD' or a Date at midnight UTC: the day of any other time depends on the zone");
};

function hasNoJsonForm(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return typeof value === 'number' && !Number.isFinite(value);
  if (value instanceof Date) return Number.isNaN(value.getTime());
  if (value instanceof Uint8Array || 'toJSON' in value) return false;
  return (value instanceof Map || value instanceof Set ? [...value] : Object.values(value)).some(hasNoJsonForm);
}

function jsonText(value: unknown): string {
  if (typeof value === 'function' || typeof value === 'symbol') unfit('takes plain data');
  const text = stringifyJson(value);
  return text.includes('null') && hasNoJsonForm(value) ? unfit('cannot hold NaN, Infinity or an invalid Date') : text;
}

function plainText(value: unknown): string {
  if (typeof value === 'string') {
    return /\p{Surrogate}/u.test(value) ? unfit('cannot hold half of a surrogate pair, which UTF-8 lacks') : value;
  }
  if (typeof value === 'number' || typeof value === 'bigint' || typeof value === 'boolean') return String(value);
  if (value instanceof Uint8Array) unfit('takes text, not bytes');
  return value instanceof Date ? (value.toJSON() ?? unfit('cannot hold an invalid Date')) : jsonText(value);
}

function bytesOf(value: unknown): Uint8Array {
  if (value instanceof Uint8Array) return value;
  return typeof value === 'string' ? Buffer.from(plainText(value)) : unfit('takes a Uint8Array or a string');
}

/** MySQL would read the digits of a number as bytes. */
function bitsOf(value: unknown): Uint8Array {
  if (value instanceof Uint8Array) return value;
  const number = BigInt(integerText(value));
  if (BigInt.asUintN(64, number) !== number) unfit('takes a whole number from 0 that fits its bits');
  return Buffer.from(number.toString(16).padStart(16, '0'), 'hex');
}

const ENCODERS: Record<ColumnKind, Encode> = {
  integer: integerText,
  bits: bitsOf,
  decimal: decimalText,
  float: numberText,
  boolean: (value) => (typeof value === 'object' ? unfit('takes true or false') : String(value)),
  text: plainText,
  json: jsonText,
  binary: bytesOf,
  date: dateText,
  'utc-time': (value, column, isKey) => (isEndless(value) ? value : timeText(value, column, isKey)),
  'zoned-time': (value, column, isKey) => (isEndless(value) ? value : `${timeText(value, column, isKey)}+00`),
  other: (value) => (typeof value === 'string' ? plainText(value) : unfit("takes a string in the database's syntax")),
};

const postgresText = (value: string | Uint8Array): string => (typeof value === 'string' ? value : `\\x${hexOf(value)}`);

/** PostgreSQL allows six dimensions. The limit also stops an array that holds itself. */
function arrayText(value: unknown, column: Column, dimensions = 6): string {
  if (!(Array.isArray(value) || value instanceof Set) || dimensions === 0) unfit('takes an array');
  const items = Array.from(value, (item: unknown) => {
    if (item === null || item === undefined) return 'NULL';
    if (Array.isArray(item) && column.kind !== 'json') return arrayText(item, column, dimensions - 1);
    return `"${postgresText(ENCODERS[column.kind](item, column, false)).replace(/["\\]/g, '\\$&')}"`;
  });
  return `{${items.join(',')}}`;
}

/** The function throws an `UnfitValue`. It takes null, but not undefined. */
export function cellWriter(system: SqlSystem, column: Column, isKey: boolean): (value: unknown) => string {
  const encode: Encode = column.isArray ? (value) => arrayText(value, column) : ENCODERS[column.kind];
  const { misreads } = column;
  return (value) => {
    const encoded = value === null ? null : encode(value, column, isKey);
    if (encoded instanceof Uint8Array) return system === 'mysql' ? bytesCell(encoded) : textCell(postgresText(encoded));
    const problem = misreads?.(encoded);
    if (problem !== undefined) unfit(problem);
    if (encoded === null) return NULL_CELL;
    return typeof value === 'number' ? encoded : textCell(encoded);
  };
}
