import { type Entry, keyBytesAt } from '@sangam/records';
import type { Chain } from '@sangam/state';
import { type CellFormat, readChain, toChain } from '@sangam/state';

/** One thing that an operator holds. */
export interface BufferedItem {
  /** Such as `left`, `right`, `session`, `event timer`, or `state waiting`. */
  readonly place: string;
  readonly key: unknown;
  readonly timestamp: number | null;
  readonly value: unknown;
}

/** Tells `inspect` what the entries of a log stand for. */
export interface LogReader {
  /** For a log in which later entries replace or patch earlier ones: what they are matched by. */
  identityOf?(entry: Entry): string;
  /** The log of an append table whose lists its values refer to. */
  readonly lists?: string;
  /** `entry` is the first of `chain`, which has more only where patches follow. */
  itemsOf(entry: Entry, chain: Chain, lists: ReadonlyMap<string, Chain>): BufferedItem[];
}

/** For a log of records. Without `place`, each is listed under its side. */
export function recordReader(place?: string): LogReader {
  return {
    itemsOf: (entry) => [
      {
        place: place ?? (entry.side === 0 ? 'left' : 'right'),
        key: keyBytesAt(entry.chunk, entry.at) === '' ? undefined : entry.key,
        timestamp: Number.isNaN(entry.time) ? null : entry.time,
        value: entry.value,
      },
    ],
  };
}

/** For the log of a keyed table. */
export function tableReader<Value>(
  format: CellFormat<Value>,
  itemsOf: (value: Value, hash: number, lists: ReadonlyMap<string, Chain>) => Omit<BufferedItem, 'key'>[],
): LogReader {
  return {
    identityOf: ({ chunk, at }) => keyBytesAt(chunk, at),
    itemsOf(entry, chain, lists) {
      const value = readChain(format, toChain(chain));
      return value === undefined ? [] : itemsOf(value, entry.hash, lists).map((item) => ({ ...item, key: entry.key }));
    },
  };
}
