import { broken, describeValue } from '@sangam/base';
import type { ByteReader, ByteWriter } from '@sangam/records';

/** What one aggregator keeps of some records. Its bytes are part of the checkpoint format. */
export interface Accumulator {
  readonly memoryBytes: number;
  add(value: unknown, time: number): void;
  /** Takes in one of its own class for a later stretch of time, and shares nothing with it. */
  merge(later: Accumulator): void;
  /** Shares nothing with the accumulator. */
  result(): unknown;
  write(writer: ByteWriter): void;
  /** Takes what `write` wrote or, on top of that, what `writeChanges` wrote. */
  read(reader: ByteReader): void;
  /** For one that can grow large: notes its changes from here on, and forgets earlier ones. */
  track?(): void;
  writeChanges?(writer: ByteWriter): void;
}

export function mismatch(): never {
  return broken('only accumulators of one aggregator are merged');
}

export function isMissing(value: unknown): value is null | undefined {
  return value === null || value === undefined;
}

/** A value that would spoil a whole window's result is refused while its record can still be named. */
export function unfitValue(call: string, takes: string, value: unknown): TypeError {
  const cure = typeof value === 'string' ? 'Convert it with Number(), or return' : 'Return';
  const given = value instanceof Date && Number.isNaN(value.getTime()) ? 'an invalid date' : describeValue(value);
  return new TypeError(`${call} takes ${takes}, and was given ${given}. ${cure} null to skip the value.`);
}
