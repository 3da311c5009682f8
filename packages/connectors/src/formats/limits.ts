const MIB = 1024 * 1024;

/** The largest record that is decoded. */
export const MAX_RECORD_BYTES = 16 * MIB;

/** How deep arrays and objects may lie within each other. */
export const MAX_NESTING = 100;

/** Reading an integer takes more than linear time in its length. */
export const MAX_INTEGER_DIGITS = 1000;

export const RECORD_TOO_LARGE = `it is larger than the limit of ${MAX_RECORD_BYTES / MIB} MiB for one record`;

/** Throws the reason why a record of this size is bad. */
export function checkRecordSize(bytes: number): void {
  if (bytes > MAX_RECORD_BYTES) throw new Error(RECORD_TOO_LARGE);
}

export function readBigInteger(digits: string): bigint {
  if (digits.length <= MAX_INTEGER_DIGITS) return BigInt(digits);
  throw new Error(`it holds an integer that is longer than the limit of ${MAX_INTEGER_DIGITS} digits`);
}
