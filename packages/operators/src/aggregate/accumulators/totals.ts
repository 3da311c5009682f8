import { type ByteReader, type ByteWriter, readValue, writeValue } from '@sangam/records';
import { type Accumulator, isMissing, mismatch, unfitValue } from './accumulator.ts';
import { ExactSum } from './exact-sum.ts';

export class Count implements Accumulator {
  private count = 0;

  get memoryBytes(): number {
    return 32;
  }

  add(passes: unknown): void {
    if (passes) this.count++;
  }

  merge(later: Accumulator): void {
    this.count += later instanceof Count ? later.count : mismatch();
  }

  result(): number {
    return this.count;
  }

  write(writer: ByteWriter): void {
    writer.float64(this.count);
  }

  read(reader: ByteReader): void {
    this.count = reader.float64();
  }
}

/** For `sum` and `mean`. A sum is a bigint if one of its values was, unless the others leave a fraction. */
export class Total implements Accumulator {
  private count = 0;
  private readonly numbers = new ExactSum();
  private bigints: bigint | undefined = undefined;

  constructor(private readonly gives: 'sum' | 'mean') {}

  get memoryBytes(): number {
    return 160;
  }

  add(value: unknown): void {
    if (typeof value === 'number' && !Number.isNaN(value)) this.numbers.add(value);
    else if (typeof value === 'bigint') this.bigints = (this.bigints ?? 0n) + value;
    else if (isMissing(value)) return;
    else throw unfitValue(`${this.gives}()`, 'numbers', value);
    this.count++;
  }

  merge(later: Accumulator): void {
    const { count, numbers, bigints } = later instanceof Total ? later : mismatch();
    this.count += count;
    this.numbers.merge(numbers);
    if (bigints !== undefined) this.bigints = (this.bigints ?? 0n) + bigints;
  }

  result(): number | bigint | null {
    const { count, bigints } = this;
    if (count === 0) return null;
    const { total } = this.numbers;
    const sum =
      bigints === undefined ? total : Number.isInteger(total) ? bigints + BigInt(total) : Number(bigints) + total;
    return this.gives === 'sum' ? sum : Number(sum) / count;
  }

  write(writer: ByteWriter): void {
    writer.float64(this.count);
    this.numbers.write(writer);
    writeValue(writer, this.bigints);
  }

  read(reader: ByteReader): void {
    this.count = reader.float64();
    this.numbers.read(reader);
    const bigints = readValue(reader);
    this.bigints = typeof bigints === 'bigint' ? bigints : undefined;
  }
}
