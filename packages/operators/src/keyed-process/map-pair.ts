// The contents of a pair of map state: its stamp, a byte that tells whether the key follows as the user gave it, and
// the value. The pair's own key is in the one form that all equal keys share.
import {
  ByteReader,
  ByteWriter,
  type Chunk,
  canonicalNumber,
  type EntryRef,
  isNullKey,
  KeyEncoder,
  readLatin1,
  readValue,
  writeValue,
} from '@sangam/records';
import { beginPair, contentsAt, endPair, endPairKey, PAIR_HEADER_BYTES, pairKeyLengthAt } from './byte-map.ts';
import { STAMP_BYTES } from './named-state.ts';

const draft = new ByteWriter();
const encoder = new KeyEncoder();
const reader = new ByteReader();

/** A pair with nothing but this key, to look it up by. It is good until the next is drafted. */
export function draftKey(key: unknown): Chunk {
  beginPair(draft);
  if (typeof key === 'string' || typeof key === 'boolean') writeValue(draft, key);
  else if (isNullKey(key)) writeValue(draft, typeof key === 'number' ? Number.NaN : key);
  else if (typeof key === 'number' || typeof key === 'bigint') writeValue(draft, canonicalNumber(key));
  else {
    encoder.encode(key);
    draft.copy(encoder.writer.chunk, 0, encoder.writer.length);
  }
  endPairKey(draft);
  return draft.chunk;
}

/** As `draftKey`, from what `keyBytesOf` gave. */
export function draftKeyBytes(keyBytes: string): Chunk {
  beginPair(draft);
  draft.latin1(keyBytes);
  endPairKey(draft);
  return draft.chunk;
}

export function draftPair(key: unknown, value: unknown, stamp: number): Chunk {
  draftKey(key);
  draft.float64(stamp);
  const differs = Array.isArray(key) ? key.some(isRespelled) : isRespelled(key);
  draft.uint8(differs ? 1 : 0);
  if (differs) writeValue(draft, key);
  writeValue(draft, value);
  endPair(draft);
  return draft.chunk;
}

function isRespelled(key: unknown): boolean {
  return (typeof key === 'number' || typeof key === 'bigint') && !Object.is(canonicalNumber(key), key);
}

export function keyBytesOf({ chunk, at }: EntryRef): string {
  return readLatin1(chunk.bytes, at + PAIR_HEADER_BYTES, pairKeyLengthAt(chunk, at));
}

export function stampOf({ chunk, at }: EntryRef): number {
  return chunk.view.getFloat64(contentsAt(chunk, at), true);
}

export function keyOf({ chunk, at }: EntryRef): unknown {
  reader.moveTo(chunk, contentsAt(chunk, at) + STAMP_BYTES);
  return readValue(reader.uint8() === 1 ? reader : reader.moveTo(chunk, at + PAIR_HEADER_BYTES));
}

export function valueOfPair({ chunk, at }: EntryRef): unknown {
  reader.moveTo(chunk, contentsAt(chunk, at) + STAMP_BYTES);
  if (reader.uint8() === 1) readValue(reader);
  return readValue(reader);
}
