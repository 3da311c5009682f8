import { types } from 'node:util';
import { broken } from '@sangam/base';
import {
  type ByteReader,
  type ByteWriter,
  canonicalNumber,
  isNullKey,
  KeyEncoder,
  readLatin1,
  readValue,
  UnfitError,
  writeValue,
} from '@sangam/records';
import { type Accumulator, isMissing, mismatch, unfitValue } from './accumulator.ts';

/** Equal exactly for equal values, and so fit for a Set. */
type Member = string | number | bigint | boolean;

const MEMBER_BYTES = 48;
/** Starts the text that stands for an array, a date, or a string which itself starts so. */
const ENCODED = '\0';

const encoder = new KeyEncoder();

/** For `countDistinct`, which is exact and therefore holds every different value. */
export class DistinctValues implements Accumulator {
  memoryBytes = 240;
  private readonly members = new Set<Member>();
  private added: Member[] | undefined = undefined;

  add(value: unknown): void {
    // As in SQL, a combination with a missing part is skipped too.
    if (isMissing(value) || (Array.isArray(value) && value.some(isMissing))) return;
    this.include(memberOf(value));
  }

  merge(later: Accumulator): void {
    for (const member of later instanceof DistinctValues ? later.members : mismatch()) this.include(member);
  }

  result(): number {
    return this.members.size;
  }

  write(writer: ByteWriter): void {
    writer.uint32(this.members.size);
    for (const member of this.members) writeValue(writer, member);
  }

  read(reader: ByteReader): void {
    for (let left = reader.int32(); left > 0; left--) {
      const member = readValue(reader);
      this.include(isMember(member) ? member : broken('a saved distinct value is a primitive'));
    }
  }

  track(): void {
    this.added = [];
  }

  writeChanges(writer: ByteWriter): void {
    if (this.added === undefined) this.write(writer);
    else {
      writer.uint32(this.added.length);
      for (const member of this.added) writeValue(writer, member);
    }
  }

  private include(member: Member): void {
    const { size } = this.members;
    if (this.members.add(member).size === size) return;
    this.memoryBytes += MEMBER_BYTES + (typeof member === 'string' ? member.length : 0);
    this.added?.push(member);
  }
}

function isMember(value: unknown): value is Member {
  return ['string', 'number', 'bigint', 'boolean'].includes(typeof value);
}

function memberOf(value: unknown): Member {
  if (typeof value === 'string') return value.startsWith(ENCODED) ? `${ENCODED}s${value}` : value;
  if (typeof value === 'boolean') return value;
  if (typeof value === 'bigint' || (typeof value === 'number' && !Number.isNaN(value))) return canonicalNumber(value);
  if (types.isDate(value) && !Number.isNaN(value.getTime())) return `${ENCODED}d${value.getTime()}`;
  if (Array.isArray(value) && !isNullKey(value)) {
    try {
      encoder.encode(value);
      return `${ENCODED}a${readLatin1(encoder.writer.chunk.bytes, 0, encoder.writer.length)}`;
    } catch (error) {
      if (!(error instanceof UnfitError)) throw error;
    }
  }
  throw unfitValue('countDistinct()', 'dates and whatever can be a key', value);
}
