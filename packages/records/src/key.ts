import type { ByteReader } from './byte-reader.ts';
import { ByteWriter } from './byte-writer.ts';
import { murmur3 } from './hash.ts';
import { readValue } from './read-value.ts';
import * as Tag from './value-tags.ts';
import { UnfitError, writeText, writeValue } from './write-value.ts';

export const MAX_KEY_BYTES = 65_535;

/** Starts a key that equals no other. It is followed by the key as it was given, and then by a serial number. */
export const NULL_KEY_TAG = 255;

/** Whether a key is null, undefined or NaN, or has such a part. */
export function isNullKey(key: unknown): boolean {
  if (!Array.isArray(key)) return isNull(key);
  for (let part = 0; part < key.length; part++) if (isNull(key[part])) return true;
  return false;
}

function isNull(key: unknown): boolean {
  return key === null || key === undefined || Number.isNaN(key);
}

/**
 * Encodes keys so that equal keys have equal bytes. A whole number is stored as a number up to 2^53 and as a bigint
 * beyond; `spelling` has a bit for each of the first eight parts that was given as the other type.
 */
export class KeyEncoder {
  readonly writer = new ByteWriter();
  hash = 0;
  spelling = 0;

  encode(key: unknown): void {
    this.start();
    if (Array.isArray(key)) {
      this.writer.uint8(Tag.ARRAY);
      this.writer.uint32(key.length);
      for (let part = 0; part < key.length; part++) this.encodePart(key[part], part, ' in it');
    } else this.encodePart(key, 0, '');
    this.finish();
  }

  /** The two numbers must never come together again in the life of the job's state. */
  encodeNull(key: unknown, origin: number, serial: number): void {
    this.start();
    this.writer.uint8(NULL_KEY_TAG);
    writeValue(this.writer, key);
    this.writer.float64(origin);
    this.writer.float64(serial);
    this.finish();
  }

  private start(): void {
    this.writer.length = 0;
    this.spelling = 0;
  }

  private finish(): void {
    const { chunk, length } = this.writer;
    if (length > MAX_KEY_BYTES) throw new UnfitError(`${length} bytes, and the limit is ${MAX_KEY_BYTES}`);
    this.hash = murmur3(chunk, 0, length, 0) >>> 1;
  }

  private encodePart(value: unknown, part: number, where: string): void {
    if (typeof value === 'string') {
      writeText(this.writer, value);
      return;
    }
    const isNumeric = typeof value === 'bigint' || (typeof value === 'number' && !Number.isNaN(value));
    if (!isNumeric && typeof value !== 'boolean') {
      throw new UnfitError(
        `${isNull(value) ? `the value ${value}` : `the type ${typeName(value)}`}${where}. ` +
          'A key is a string, number, bigint, boolean, or an array of these',
      );
    }
    const stored = isNumeric ? canonicalNumber(value) : value;
    if (typeof stored !== typeof value && part < 8) this.spelling |= 1 << part;
    writeValue(this.writer, stored);
  }
}

/** The one form of a number that may be given as `1` or `1n`, or as `0` or `-0`. */
export function canonicalNumber(value: number | bigint): number | bigint {
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  return Math.abs(value) > Number.MAX_SAFE_INTEGER && Number.isFinite(value) ? BigInt(value) : value + 0;
}

export function typeName(value: unknown): string {
  if (value === null) return 'null';
  return typeof value === 'object' ? (value.constructor?.name ?? 'Object') : typeof value;
}

/** Numbers and bigints can be equal keys, so they count as one type. */
export function keyTypeOf(key: unknown): string {
  if (Array.isArray(key)) return `[${key.map(keyTypeOf).join(', ')}]`;
  return typeof key === 'bigint' ? 'number' : typeName(key);
}

export function readKey(reader: ByteReader, spelling: number): unknown {
  if (reader.chunk.view.getUint8(reader.at) === NULL_KEY_TAG) reader.at++;
  const key = readValue(reader);
  if (spelling === 0) return key;
  const respell = (value: unknown, part: number): unknown => {
    if (part >= 8 || (spelling & (1 << part)) === 0) return value;
    return typeof value === 'number' ? BigInt(value) : Number(value);
  };
  return Array.isArray(key) ? key.map(respell) : respell(key, 0);
}
