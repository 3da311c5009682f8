import type { Player } from '../script.ts';
import { type Event, keyText } from './types.ts';

export interface Change extends Event {
  readonly isDelete: boolean;
  /** The foreign key. */
  readonly ref?: unknown;
}

type Kind = 'inner' | 'left';
type Emit = (sink: string, value: unknown, timestamp: number) => void;

function isWhole(key: unknown): boolean {
  return [key].flat().every((part) => part !== null && part !== undefined && !Number.isNaN(part));
}

/** The row that the last of these changes leaves under a key. */
export function rowAfter(changes: readonly Change[], key: unknown): Change | null {
  const last = isWhole(key) ? changes.findLast((change) => keyText(change.key) === keyText(key)) : undefined;
  return last === undefined || last.isDelete ? null : last;
}

/** Records of the source `left` wait for as long as `waits` says of the changes so far. */
export function tableJoinModel(kind: Kind, waits: (changes: Change[]) => boolean, emit: Emit): Player<Change> {
  const changes: Change[] = [];
  const waiting: Change[] = [];
  const release = (): void => {
    for (const { id, key, ts } of waiting.splice(0)) {
      const row = rowAfter(changes, key);
      if (row !== null || kind === 'left') emit('rows', [id, row?.id ?? null, keyText(key)], ts);
    }
  };
  return {
    push(source, record) {
      (source === 'left' ? waiting : changes).push(record);
      if (!waits(changes)) release();
    },
    watermark() {},
    end: release,
  };
}

/** A table as a batch would have it: its rows by the text of their keys. */
export type Rows<Row> = Map<string, Row>;

export function rowsAfter(changes: readonly Change[]): Rows<Change> {
  return new Map(
    changes.flatMap(({ key }): [string, Change][] => {
      const row = rowAfter(changes, key);
      return row === null ? [] : [[keyText(key), row]];
    }),
  );
}

export function batchJoin<Row extends { readonly ref?: unknown }, Other, Out>(
  rows: Rows<Row>,
  others: Rows<Other>,
  kind: Kind,
  fn: (row: Row, other: Other | null) => Out | null,
): Rows<Out> {
  return new Map(
    [...rows].flatMap(([key, row]): [string, Out][] => {
      const other = (isWhole(row.ref) ? others.get(keyText(row.ref)) : undefined) ?? null;
      const out = other !== null || kind === 'left' ? fn(row, other) : null;
      return out === null ? [] : [[key, out]];
    }),
  );
}
