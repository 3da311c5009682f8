import { outOfRange } from '@sangam/base';
import { type ByteReader, type ByteWriter, readList } from '@sangam/records';

/**
 * Adds numbers without rounding, so that the total does not depend on the order in which they come, nor on where
 * slices and sessions were merged. What is not a safe integer is kept as an expansion (Shewchuk, 1997): numbers of
 * rising size whose bits do not overlap.
 */
export class ExactSum {
  private whole = 0;
  private parts: number[] | undefined = undefined;

  get total(): number {
    if (this.parts === undefined) return this.whole;
    const parts = [...this.parts];
    grow(parts, this.whole);
    return rounded(parts);
  }

  add(value: number): void {
    const whole = this.whole + value;
    if (Number.isSafeInteger(value) && Number.isSafeInteger(whole)) this.whole = whole;
    else if (this.parts === undefined) this.parts = [value];
    else grow(this.parts, value);
  }

  merge({ whole, parts }: ExactSum): void {
    this.add(whole);
    if (parts !== undefined) for (const part of parts) this.add(part);
  }

  write(writer: ByteWriter): void {
    writer.float64(this.whole);
    writer.uint32(this.parts?.length ?? 0);
    if (this.parts !== undefined) for (const part of this.parts) writer.float64(part);
  }

  read(reader: ByteReader): void {
    this.whole = reader.float64();
    const parts = readList(reader, () => reader.float64());
    this.parts = parts.length === 0 ? undefined : parts;
  }
}

function grow(parts: number[], value: number): void {
  let sum = value;
  let kept = 0;
  for (const part of parts) {
    const next = sum + part;
    const error = Math.abs(sum) < Math.abs(part) ? sum - (next - part) : part - (next - sum);
    if (error !== 0) parts[kept++] = error;
    sum = next;
  }
  // Beside an infinite sum, the errors are NaN and mean nothing.
  if (!Number.isFinite(sum)) kept = 0;
  parts[kept++] = sum;
  if (parts.length !== kept) parts.length = kept;
}

/** The number nearest to an expansion, which is used up. */
function rounded(parts: number[]): number {
  let sum = parts.pop() ?? outOfRange();
  for (let part = parts.pop(); part !== undefined; part = parts.pop()) {
    const next = sum + part;
    const error = part - (next - sum);
    sum = next;
    if (error === 0) continue;
    // An error of exactly half a step was rounded to even, but what lies below it may tip it the other way.
    const tipped = sum + 2 * error;
    return Math.sign(parts.at(-1) ?? 0) === Math.sign(error) && tipped - sum === 2 * error ? tipped : sum;
  }
  return sum;
}
