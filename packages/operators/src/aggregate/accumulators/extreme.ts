import { types } from 'node:util';
import { broken, describeValue } from '@sangam/base';
import { type ByteReader, type ByteWriter, readValue, writeValue } from '@sangam/records';
import { type Accumulator, isMissing, mismatch, unfitValue } from './accumulator.ts';

type Ordered = number | bigint | string | Date;

/** For `min` and `max`. */
export class Extreme implements Accumulator {
  private best: Ordered | null = null;

  constructor(private readonly gives: 'min' | 'max') {}

  get memoryBytes(): number {
    return 80 + (typeof this.best === 'string' ? 2 * this.best.length : 0);
  }

  add(value: unknown): void {
    if (isMissing(value)) return;
    if (!isOrdered(value)) throw unfitValue(`${this.gives}()`, 'numbers, strings or dates', value);
    const { best } = this;
    if (best !== null && typeof best !== typeof value && !(isNumeric(best) && isNumeric(value))) {
      throw new TypeError(
        `${this.gives}() cannot compare ${describeValue(value)} with ${describeValue(best)}. Give it values of one type.`,
      );
    }
    if (best === null || (this.gives === 'min' ? value < best : value > best)) this.best = copyOf(value);
  }

  merge(later: Accumulator): void {
    this.add(later instanceof Extreme ? later.best : mismatch());
  }

  result(): Ordered | null {
    return this.best === null ? null : copyOf(this.best);
  }

  write(writer: ByteWriter): void {
    writeValue(writer, this.best);
  }

  read(reader: ByteReader): void {
    const best = readValue(reader);
    this.best = best === null || isOrdered(best) ? best : broken('a saved extreme can be compared');
  }
}

function isNumeric(value: unknown): value is number | bigint {
  return typeof value === 'number' || typeof value === 'bigint';
}

function isOrdered(value: unknown): value is Ordered {
  if (typeof value === 'object') return types.isDate(value) && !Number.isNaN(value.getTime());
  return typeof value === 'string' || (isNumeric(value) && !Number.isNaN(value));
}

/** -0 becomes 0, or the order of arrival would decide between the two. */
function copyOf(value: Ordered): Ordered {
  return typeof value === 'number' ? value + 0 : typeof value === 'object' ? new Date(value.getTime()) : value;
}
