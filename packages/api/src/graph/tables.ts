import type { UserFunction } from '../user-function.ts';
import type { Apply, TableChange } from './nodes.ts';

/** Inputs: the records by hash, then a table's changes by hash. */
export interface TableJoinOperation {
  readonly kind: 'table-join';
  readonly join: 'inner' | 'left';
  readonly loadFirst: boolean;
  readonly apply: Apply;
}

/**
 * A join of two tables by a foreign key has three steps, since its rows go to where their foreign key is and back.
 * `keys` takes the first table's changes, `partners` takes its `Referral`s and the second table's changes, and `rows`
 * takes what comes of those. All inputs are by hash.
 */
export type ForeignKeyJoinOperation = { readonly kind: 'foreign-key-join'; readonly join: 'inner' | 'left' } & (
  | { readonly step: 'keys'; readonly foreignKey: UserFunction<[row: unknown]> }
  | { readonly step: 'partners'; readonly fn: UserFunction<[row: unknown, other: unknown]> }
  | { readonly step: 'rows' }
);

/** A change of a row, numbered so that one which has been overtaken on its way is known. */
export interface NumberedChange<Row = unknown> extends TableChange<unknown, Row> {
  readonly serial: number;
}

/** Says that a row now has this foreign key or, with a null value, that it no longer has. */
export interface Referral<Row = unknown> extends NumberedChange<Row> {
  readonly foreignKey: unknown;
  /** The row goes on under another foreign key. */
  readonly hasMoved: boolean;
}

declare module './nodes.ts' {
  interface StatefulOperations {
    'table-join': TableJoinOperation;
    'foreign-key-join': ForeignKeyJoinOperation;
  }
}
