import type { FieldType } from '@sangam/api';
import { DAY_MS, describeValue } from '@sangam/base';
import type { ParquetParsers, SchemaElement, TimeUnit } from 'hyparquet';
import { parseJson } from '../formats/json-parse.ts';
import { epochBigIntMs } from '../time/epoch-time.ts';
import type { Zone } from '../time/zone.ts';

// hyparquet would round decimals to doubles, read local times as UTC and fail a row group for one bad value. So it is
// left to give most values as they are stored, and they get their meaning here, one record at a time.

export type Convert = (stored: unknown) => unknown;

const UNITS = { MILLIS: 'ms', MICROS: 'us', NANOS: 'ns' } as const;
const FRACTION_DIGITS = { MILLIS: 3, MICROS: 6, NANOS: 9 };
const strictUtf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** Bytes that are not UTF-8 stay bytes. */
function textOrBytes(bytes: Uint8Array): string | Uint8Array {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return bytes;
  }
}

export const PARSERS: Partial<ParquetParsers> = {
  stringFromBytes: textOrBytes,
  timestampFromNanoseconds: (nanos) => new Date(epochBigIntMs(nanos, 'ns')),
};

/** The logical type, or the older converted one. */
const kindOf = (element: SchemaElement): string | undefined => element.logical_type?.type ?? element.converted_type;

/** The element as hyparquet is to see it. Text is left to it, since it decodes a dictionary's entries only once. */
export function plainElement(element: SchemaElement): SchemaElement {
  const kind = kindOf(element) ?? '';
  if (/^(?:INTEGER|UINT_\d+|UUID|FLOAT16)$/.test(kind)) return element;
  const isText = /^(?:STRING|UTF8|ENUM|JSON)$/.test(kind);
  return { ...element, logical_type: undefined, converted_type: isText ? 'UTF8' : undefined };
}

export function smallestInteger(value: unknown): unknown {
  if (typeof value !== 'bigint') return value;
  const number = Number(value);
  return Number.isSafeInteger(number) ? number : value;
}

function integerOf(stored: unknown): bigint {
  if (typeof stored === 'bigint' || typeof stored === 'number') return BigInt(stored);
  if (!(stored instanceof Uint8Array)) throw new Error(`${describeValue(stored)} does not fit its column's type`);
  return BigInt.asIntN(stored.length * 8, BigInt(`0x0${Buffer.from(stored).toString('hex')}`));
}

function textOf(stored: unknown): string {
  const text = stored instanceof Uint8Array ? textOrBytes(stored) : stored;
  if (typeof text === 'string') return text;
  throw new Error('the text is not valid UTF-8');
}

function decimalReader(scale: number, wanted: FieldType | undefined): Convert {
  const isInteger = scale === 0 && (wanted === 'number' || wanted === 'integer' || wanted === 'bigint');
  return (stored) => {
    const units = integerOf(stored);
    if (isInteger) return smallestInteger(units);
    const digits = (units < 0n ? -units : units).toString().padStart(scale + 1, '0');
    const text = `${units < 0n ? '-' : ''}${scale > 0 ? `${digits.slice(0, -scale)}.${digits.slice(-scale)}` : digits}`;
    return wanted === 'number' || wanted === 'integer' ? Number(text) : text;
  };
}

function dateOf(ms: number): Date {
  const date = new Date(ms);
  if (Number.isNaN(date.getTime())) throw new Error('the time is beyond the range of a Date');
  return date;
}

function instantReader(msOf: (stored: unknown) => number, wanted: FieldType | undefined): Convert {
  if (wanted === 'number') return msOf;
  return wanted === 'string' ? (stored) => dateOf(msOf(stored)).toISOString() : (stored) => dateOf(msOf(stored));
}

function clockReader(unit: TimeUnit): Convert {
  const digits = FRACTION_DIGITS[unit];
  return (stored) => {
    const ticks = integerOf(stored);
    const fraction = ticks.toString().padStart(digits, '0').slice(-digits).replace(/0+$/, '');
    const seconds = Number(ticks / 10n ** BigInt(digits));
    const parts = [seconds / 3600, (seconds / 60) % 60, seconds % 60].map((part) =>
      `${Math.floor(part)}`.padStart(2, '0'),
    );
    return `${parts.join(':')}${fraction === '' ? '' : `.${fraction}`}`;
  };
}

function readInterval(stored: unknown): unknown {
  if (!(stored instanceof Uint8Array)) return stored;
  const bytes = Buffer.from(stored);
  return { months: bytes.readUInt32LE(0), days: bytes.readUInt32LE(4), milliseconds: bytes.readUInt32LE(8) };
}

/** Takes a value that is not null. `wanted` is what the source's schema declares, and `zone` is for local times. */
export function scalarReader(element: SchemaElement, wanted: FieldType | undefined, zone: Zone): Convert {
  const { type, logical_type: logical } = element;
  const kind = kindOf(element) ?? '';
  const unit = logical && 'unit' in logical ? logical.unit : kind.endsWith('MICROS') ? 'MICROS' : 'MILLIS';
  const inZone = (wallMs: number): number => zone(dateOf(wallMs).getTime());
  if (kind === 'DECIMAL')
    return decimalReader(logical?.type === 'DECIMAL' ? logical.scale : (element.scale ?? 0), wanted);
  if (kind === 'DATE') {
    if (wanted === 'string')
      return (days) =>
        dateOf(Number(days) * DAY_MS)
          .toISOString()
          .replace(/T.*/, '');
    return instantReader((days) => inZone(Number(days) * DAY_MS), wanted);
  }
  if (kind.startsWith('TIMESTAMP')) {
    const isLocal = logical?.type === 'TIMESTAMP' && !logical.isAdjustedToUTC;
    const msOf = (stored: unknown): number => epochBigIntMs(integerOf(stored), UNITS[unit]);
    return instantReader(isLocal ? (stored) => inZone(msOf(stored)) : msOf, wanted);
  }
  if (type === 'INT96') return instantReader(Number, wanted);
  if (kind.startsWith('TIME')) return clockReader(unit);
  if (kind === 'INTERVAL') return readInterval;
  if (kind === 'JSON' && wanted !== 'string') return (stored) => parseJson(textOf(stored));
  if (type === 'INT64') return smallestInteger;
  if (type !== 'BYTE_ARRAY' && type !== 'FIXED_LEN_BYTE_ARRAY') return (stored) => stored;
  if (kind !== 'FLOAT16' && (wanted === 'string' || plainElement(element).converted_type === 'UTF8')) return textOf;
  // A copy, or a small value would keep its whole page alive.
  return (stored) => (stored instanceof Uint8Array ? new Uint8Array(stored) : stored);
}
