import { outOfRange } from '@sangam/base';
import type { ByteReader, ByteWriter } from '@sangam/records';
import { failedAt } from '../core/user-function.ts';
import type { Accumulator } from './accumulators/accumulator.ts';

/** One field of a row, as a summary needs it. */
export interface Column {
  /** Empty for `reduce`, whose result is the row. */
  readonly name: string;
  readonly start: () => Accumulator;
}

/** The columns of an operator, in the order of their names, which is the order in which they are stored. */
export interface Layout {
  readonly operatorId: string;
  readonly columns: readonly Column[];
}

/** All the accumulators for some records of one key. */
export class Summary {
  readonly accumulators: readonly Accumulator[];

  constructor(readonly layout: Layout) {
    this.accumulators = layout.columns.map(({ start }) => start());
  }

  get memoryBytes(): number {
    let bytes = 80;
    for (const { memoryBytes } of this.accumulators) bytes += 8 + memoryBytes;
    return bytes;
  }

  /** Leaves the later one as it is. */
  merge(later: Summary): this {
    const { accumulators } = this;
    for (let index = 0; index < accumulators.length; index++) {
      try {
        (accumulators[index] ?? outOfRange()).merge(later.accumulators[index] ?? outOfRange());
      } catch (error) {
        throw this.failure(index, error, 'two parts of a window');
      }
    }
    return this;
  }

  resultOf(index: number): unknown {
    try {
      return (this.accumulators[index] ?? outOfRange()).result();
    } catch (error) {
      throw this.failure(index, error, "a window's result");
    }
  }

  track(): void {
    for (const accumulator of this.accumulators) accumulator.track?.();
  }

  write(writer: ByteWriter, form: 'whole' | 'changes' = 'whole'): void {
    for (const [index, accumulator] of this.accumulators.entries()) {
      try {
        if (form === 'changes' && accumulator.writeChanges) accumulator.writeChanges(writer);
        else accumulator.write(writer);
      } catch (error) {
        throw this.failure(index, error, 'saving an accumulator');
      }
    }
  }

  read(reader: ByteReader): this {
    for (const accumulator of this.accumulators) accumulator.read(reader);
    return this;
  }

  private failure(index: number, error: unknown, task: string): Error {
    return failedAt(this.layout.operatorId, error, task, roleOf(this.layout.columns[index] ?? outOfRange()));
  }
}

export function roleOf({ name }: Pick<Column, 'name'>): string {
  return name === '' ? 'function' : `aggregator "${name}"`;
}
