import type { KeyGroupRange } from '@sangam/records';
import { type Chunk, keyAt, keyBytesAt, pack, sideAt, timeAt, unpack, unpackAll, valueAt } from '@sangam/records';
import { type CellFormat, readCellValue, readLog, readSavedState, type SavedState } from '@sangam/state';
import type { OperatorState, Storage } from '@sangam/storage';
import { versionFormat } from './joins/as-of-join.ts';
import { readBroadcastEntry } from './process/broadcast-state.ts';
import { type KeyState, keyStateFormat } from './process/key-state.ts';
import { identityOf as mapKeyIdentityOf } from './process/map-key.ts';
import type { StateSlot } from './process/state-slots.ts';
import { timesOf } from './process/timer-list.ts';
import { sessionsFormat } from './windows/sessions.ts';

/** A table is read in passes over its key groups, since a key's latest version is known only at the end of its log. */
const PASS_BYTES = 64 * 2 ** 20;

/** One thing that an operator holds. */
export interface BufferedItem {
  /** Such as `left`, `right`, `session`, `event timer`, or `state waiting`. */
  readonly place: string;
  readonly key: unknown;
  readonly timestamp: number | null;
  readonly value: unknown;
}

interface LogReader {
  /** For a log in which later entries replace earlier ones: what they are matched by. */
  identityOf?(chunk: Chunk, at: number): string;
  itemsOf(chunk: Chunk, at: number): BufferedItem[];
}

function records(placeOf: (side: number) => string): LogReader {
  return {
    itemsOf(chunk, at) {
      const time = timeAt(chunk, at);
      const key = keyBytesAt(chunk, at) === '' ? undefined : keyAt(chunk, at);
      const place = placeOf(sideAt(chunk, at));
      return [{ place, key, timestamp: Number.isNaN(time) ? null : time, value: valueAt(chunk, at) }];
    },
  };
}

function table<Value>(format: CellFormat<Value>, itemsOf: (value: Value) => Omit<BufferedItem, 'key'>[]): LogReader {
  return {
    identityOf: keyBytesAt,
    itemsOf(chunk, at) {
      const value = readCellValue(format, chunk, at);
      return value === undefined ? [] : itemsOf(value).map((item) => ({ ...item, key: keyAt(chunk, at) }));
    },
  };
}

function contentsOf(slot: StateSlot): unknown {
  if (slot.kind === 'map')
    return new Map([...slot.map.values()].map((item) => [unpack(item.packedKey), unpack(item.packed)]));
  const values = [...slot.items()].map((item) => unpack(item.packed));
  return slot.kind === 'list' ? values : values[0];
}

function itemsOfKey(state: KeyState): Omit<BufferedItem, 'key'>[] {
  return [
    ...[...state.allSlots()].map((slot) => ({ place: `state ${slot.name}`, timestamp: null, value: contentsOf(slot) })),
    ...timesOf(state.event).map((timestamp) => ({ place: 'event timer', timestamp, value: undefined })),
    ...timesOf(state.processing).map((timestamp) => ({ place: 'processing timer', timestamp, value: undefined })),
  ];
}

const bySide = records((side) => (side === 0 ? 'left' : 'right'));

/** By the names of logs. The queues of an outer interval join are left out: they repeat records of its buffers. */
const LOG_READERS: Record<string, LogReader> = {
  left: records(() => 'left'),
  right: records(() => 'right'),
  panes: bySide,
  queue: bySide,
  waiting: records(() => 'waiting'),
  versions: table(versionFormat, ({ time, packed }) => [{ place: 'right', timestamp: time, value: unpack(packed) }]),
  sessions: table(sessionsFormat, ({ list }) =>
    list.map(({ start, end, lefts, rights }) => ({
      place: 'session',
      timestamp: start,
      value: { start, end, left: unpackAll(lefts), right: unpackAll(rights) },
    })),
  ),
  keys: table(keyStateFormat, itemsOfKey),
  broadcast: {
    identityOf(chunk, at) {
      const { name, key } = readBroadcastEntry(chunk, at);
      return pack([name, mapKeyIdentityOf(key)]);
    },
    itemsOf(chunk, at) {
      const { name, key, value, isDeleted } = readBroadcastEntry(chunk, at);
      return isDeleted ? [] : [{ place: `broadcast ${name}`, key, timestamp: null, value }];
    },
  },
};

/** Whether the state is that of a join, a window or a process function, and not a source's or a sink's. */
export function holdsRecords({ signature }: OperatorState): boolean {
  return !/ (source|sink)$/.test(signature);
}

/** The lowest watermark of any key, or the clock's time for processing-time windows. */
export function savedWatermark(operator: OperatorState): number {
  const spans = operator.subtasks.flatMap((state) => readSavedState(operator.id, state).progress.time ?? []);
  return spans.reduce((lowest, { value }) => Math.min(lowest, value), Number.POSITIVE_INFINITY);
}

/** Lists what an operator holds in a checkpoint or savepoint. It needs neither the job's code nor RocksDB. */
export async function* inspectOperator(
  storage: Storage,
  operator: OperatorState,
  keyGroups: number,
): AsyncGenerator<BufferedItem> {
  for (const state of operator.subtasks) {
    const saved = readSavedState(operator.id, state);
    const passes = Math.ceil(saved.files.reduce((sum, file) => sum + file.bytes, 1) / PASS_BYTES);
    for (const [name, reader] of Object.entries(LOG_READERS)) {
      const step = reader.identityOf ? Math.ceil(keyGroups / operator.subtasks.length / passes) : keyGroups;
      for (let first = 0; first < keyGroups; first += step) {
        yield* readItems(storage, saved, name, reader, { first, end: first + step });
      }
    }
  }
}

async function* readItems(
  storage: Storage,
  saved: SavedState,
  name: string,
  { identityOf, itemsOf }: LogReader,
  groups: KeyGroupRange,
): AsyncGenerator<BufferedItem> {
  const latest = new Map<string, { chunk: Chunk; at: number }>();
  for await (const part of readLog(storage, saved, name, groups)) {
    const items: BufferedItem[] = [];
    part.visit((chunk, at) => {
      if (identityOf === undefined) items.push(...itemsOf(chunk, at));
      else latest.set(identityOf(chunk, at), { chunk, at });
    });
    yield* items;
  }
  for (const { chunk, at } of latest.values()) yield* itemsOf(chunk, at);
}
