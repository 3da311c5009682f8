import type { AggregateOperation, AggregatorSpec } from '@sangam/api';
import { outOfRange } from '@sangam/base';
import { copyValue, type Entry, valueAt } from '@sangam/records';
import type { OperatorSetup } from '../core/operator.ts';
import { accumulated, synchronous, userFailure } from '../core/user-function.ts';
import { ACCUMULATORS } from './accumulators/create.ts';
import type { FoldRule } from './accumulators/fold.ts';
import { AS_SAVED, inStoredOrder } from './saved-fields.ts';
import { type Column, type Layout, roleOf, type Summary } from './summary.ts';

interface Field extends Column {
  /** What the accumulator takes of a record. */
  readonly pick: (record: Entry) => unknown;
}

/** The user's aggregators: it adds records to summaries, and gives the rows of those. */
export class Aggregation implements Layout {
  readonly operatorId: string;
  readonly columns: readonly Field[];
  /** The columns in the order in which the user has named them. */
  private readonly shown: readonly { readonly name: string; readonly index: number }[];

  constructor(private readonly setup: OperatorSetup<AggregateOperation>) {
    const { id, operation } = setup.node;
    this.operatorId = id;
    this.columns = inStoredOrder(operation.fields).map(({ name, spec }) => {
      const rule = ruleOf(id, spec);
      const start = ACCUMULATORS[spec.type];
      return { name, start: () => start(rule), pick: pickerOf(id, spec) };
    });
    const indexes = new Map(this.columns.map(({ name }, index) => [name, index]));
    this.shown = operation.fields.map(({ name }) => ({ name, index: indexes.get(name) ?? outOfRange() }));
  }

  /** Returns by how many bytes the summary has grown. */
  add({ accumulators }: Summary, record: Entry, time: number): number {
    const { columns } = this;
    let grownBytes = 0;
    for (let index = 0; index < columns.length; index++) {
      const field = columns[index] ?? outOfRange();
      const accumulator = accumulators[index] ?? outOfRange();
      grownBytes -= accumulator.memoryBytes;
      try {
        accumulator.add(field.pick(record), time);
      } catch (error) {
        throw userFailure(this.operatorId, error, record.value, roleOf(field));
      }
      grownBytes += accumulator.memoryBytes;
    }
    return grownBytes;
  }

  emit(key: unknown, start: number, end: number, summary: Summary, isEarly: boolean): void {
    const { node, out } = this.setup;
    const time = node.hasEventTime ? end - 1 : Number.NaN;
    if (this.columns[0]?.name === '') {
      out.emit(summary.resultOf(0), time);
      return;
    }
    const window = node.operation.emitEveryMs === null ? { start, end } : { start, end, isEarly };
    const row: Record<string, unknown> = { key, window };
    for (const { name, index } of this.shown) row[name] = summary.resultOf(index);
    out.emit(row, time);
  }
}

function pickerOf(operatorId: string, spec: AggregatorSpec): Field['pick'] {
  // A fold may keep the record and change it later, so it does not get the one that the other fields are given.
  if (spec.type === 'custom' || spec.type === 'reduce') return ({ chunk, at }) => valueAt(chunk, at);
  const { fn } = spec;
  return fn === null ? () => true : ({ value }) => synchronous(operatorId, fn(value));
}

function ruleOf(operatorId: string, spec: AggregatorSpec): FoldRule {
  if (spec.type === 'reduce') {
    const { fn } = spec;
    const merge = (a: unknown, b: unknown): unknown => accumulated(operatorId, 'The function', fn(a, b));
    return {
      add: (state, record) => (state === undefined ? record : merge(state, record)),
      merge,
      result: AS_SAVED.result,
    };
  }
  if (spec.type !== 'custom') return AS_SAVED;
  const { definition } = spec;
  // A start that gives the same object each time must not tie all windows together.
  const start = (): unknown => copyValue(accumulated(operatorId, 'start()', definition.start()));
  return {
    add: (state, record) =>
      accumulated(operatorId, 'add()', definition.add(state === undefined ? start() : state, record)),
    merge: (state, later) => accumulated(operatorId, 'merge()', definition.merge(state, later)),
    result: (state) => (definition.result === undefined ? state : synchronous(operatorId, definition.result(state))),
  };
}
