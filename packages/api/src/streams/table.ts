import { checkChoice, checkFunction, checkOptions, invalidJob } from '../checks.ts';
import type { OutputContext } from '../contexts.ts';
import { addKeyed, type Flow, type KeyedFlow } from '../graph/flow.ts';
import type { Apply, TableChange } from '../graph/nodes.ts';
import type { Referral } from '../graph/tables.ts';
import type { JoinableWith } from '../keys.ts';
import type { UserFunction } from '../user-function.ts';
import { checkApply, type RightSide } from './join-result.ts';
import { requireLoadable } from './load-first.ts';
import { createStream, type Stream } from './stream.ts';

/** The latest row of each key. It is partitioned by key, and may be as large as the disk. */
export interface Table<out K, out Row> {
  /** Never there: it only carries the types. */
  readonly holds?: () => readonly [K, Row];
  /** Each change as `{ key, value }`, where `value` is null for a delete. */
  changes(): Stream<{ key: K; value: Row | null }>;
  /** Starts a join with the row of another table whose key is this row's foreign key. */
  join<OtherKey, Other, Kind extends 'inner' | 'left' = 'inner'>(
    other: Table<OtherKey, Other>,
    foreignKey: (row: Row) => JoinableWith<NoInfer<OtherKey>>,
    kind?: Kind,
  ): ForeignKeyJoin<K, Row, RightSide<Other, Kind>>;
  /** Sets the id under which the operator that made this table is shown and its state is saved. */
  name(id: string): Table<K, Row>;
}

export interface ForeignKeyJoin<out K, out Row, out Other> {
  /** A table under the first table's keys. A null result deletes the key. */
  apply<Out>(fn: (row: Row, other: Other) => Out): Table<K, NonNullable<Out>>;
}

export interface TableJoinOptions {
  /** Whether records wait until the table has all that existed when the job first started. By default they do. */
  readonly loadFirst?: boolean | undefined;
}

export interface TableJoinContext<K> extends OutputContext {
  readonly key: K;
}

export interface TableJoin<out T, out Row, out K> {
  /** Gives exactly one result for each call. */
  apply<Out>(fn: (record: T, row: Row, ctx: TableJoinContext<K>) => Out): Stream<Out>;
  /** Gives any number of results for each call. */
  flatApply<Out>(fn: (record: T, row: Row, ctx: TableJoinContext<K>) => Iterable<Out>): Stream<Out>;
}

const keyOfChange = ({ key }: TableChange): unknown => key;

/** The changes of a table that is passed to a call, by their key. */
export function tableArgument(flow: Flow, table: unknown, call: string): KeyedFlow {
  const tag = flow.tagOf(table, call);
  if (tag.routing === 'table') return { flow: tag.flow, key: keyOfChange };
  throw invalidJob(`${call} takes a table, and this is a stream. Call keyBy(…).toTable() on it.`);
}

export function toTable<K, Row>({ flow, key }: KeyedFlow, row: UserFunction<[unknown]> | undefined): Table<K, Row> {
  if (row !== undefined) checkFunction(row, 'The function given to toTable()');
  const fn = (record: unknown): TableChange => ({
    key: key(record),
    value: (row === undefined ? record : row(record)) ?? null,
  });
  return createTable(flow.addToEach(() => ({ kind: 'to-table', fn })));
}

function createTable<K, Row>(flow: Flow): Table<K, Row> {
  const table: Table<K, Row> = {
    ...flow.tag('table'),
    changes: () => createStream(flow),
    join(other, foreignKey, kind) {
      const others = tableArgument(flow, other, 'join() on a table');
      checkFunction(foreignKey, "The second argument of a table's join(), which gives the foreign key,");
      const join = checkChoice(kind ?? 'inner', ['inner', 'left'], "The kind of a table's join()");
      const operation = { kind: 'foreign-key-join', join } as const;
      return {
        apply(fn) {
          checkFunction(fn, 'The function given to apply()');
          const referrals = flow.addStep({ ...operation, step: 'keys', foreignKey }, [flow.input(keyOfChange)], 'keys');
          // It asks the user's function again, so that a changed one is tried on saved state like any key function.
          const foreignKeyOf = (referral: Referral<Row>): unknown =>
            referral.value === null ? referral.foreignKey : foreignKey(referral.value);
          const inputs = [referrals.input(foreignKeyOf), others.flow.input(others.key)];
          const results = flow.addStep({ ...operation, step: 'partners', fn }, inputs, 'partners');
          return createTable(addKeyed({ ...operation, step: 'rows' }, [{ flow: results, key: keyOfChange }], false));
        },
      };
    },
    name(id) {
      flow.name(id);
      return table;
    },
  };
  return table;
}

export function createTableJoin<T, Row, K>(
  records: KeyedFlow,
  table: unknown,
  kind: unknown,
  options: TableJoinOptions,
): TableJoin<T, Row, K> {
  const changes = tableArgument(records.flow, table, 'tableJoin()');
  const join = checkChoice(kind ?? 'inner', ['inner', 'left'], 'The kind of tableJoin()');
  checkOptions(options, ['loadFirst'], 'tableJoin()');
  const loadFirst = checkChoice(options.loadFirst ?? true, [true, false], 'The option loadFirst of tableJoin()');
  if (loadFirst) requireLoadable(changes.flow, 'Pass { loadFirst: false } as the third argument of tableJoin()');
  const add = (apply: Apply): Flow =>
    addKeyed({ kind: 'table-join', join, loadFirst, apply }, [records, changes], records.flow.hasEventTime);
  return {
    apply: (fn) => createStream(add(checkApply(fn, { flat: false }))),
    flatApply: (fn) => createStream(add(checkApply(fn, { flat: true }))),
  };
}
