import type { UserFunction } from '../user-function.ts';
import type { Windows } from './nodes.ts';

export type Reducer = UserFunction<[a: unknown, b: unknown]>;

/** One that takes a value from each record. */
export interface PickingAggregator {
  readonly type: 'sum' | 'mean' | 'min' | 'max' | 'countDistinct' | 'first' | 'last';
  readonly fn: UserFunction<[record: unknown]>;
}

export interface CustomAggregator {
  readonly type: 'custom';
  readonly definition: {
    readonly start: UserFunction<[]>;
    readonly add: UserFunction<[accumulator: unknown, record: unknown]>;
    readonly merge: Reducer;
    readonly result?: UserFunction<[accumulator: unknown]> | undefined;
  };
}

export type AggregatorSpec =
  | { readonly type: 'count'; readonly fn: UserFunction<[record: unknown]> | null }
  | { readonly type: 'reduce'; readonly fn: Reducer }
  | PickingAggregator
  | CustomAggregator;

export interface AggregateField {
  readonly name: string;
  readonly spec: AggregatorSpec;
}

/** Input: one by hash. `reduce` is a lone field, whose result is the row. */
export interface AggregateOperation {
  readonly kind: 'aggregate';
  readonly windows: Windows;
  readonly latenessMs: number;
  readonly emitEveryMs: number | null;
  readonly fields: readonly AggregateField[];
}

/** Input: one by hash. */
export interface ReduceOperation {
  readonly kind: 'reduce';
  readonly fn: Reducer;
}

/** Input: one by hash. */
export interface DistinctOperation {
  readonly kind: 'distinct';
  readonly withinMs: number;
}

declare module './nodes.ts' {
  interface StatefulOperations {
    aggregate: AggregateOperation;
    reduce: ReduceOperation;
    distinct: DistinctOperation;
  }
}
