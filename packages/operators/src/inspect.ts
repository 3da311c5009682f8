import { minOf, SangamError } from '@sangam/base';
import { Entry, type KeyGroupRange } from '@sangam/records';
import { checkLogs, readLog, readSavedState, type SavedState } from '@sangam/state';
import { type OperatorState, type Storage, savedSignatureOf } from '@sangam/storage';
import type { BufferedItem, LogReader } from './core/log-readers.ts';
import { logsOf } from './look-up.ts';

/** A table is read in passes over its key groups, since a key's latest version is known only at the end of its log. */
const PASS_BYTES = 64 * 2 ** 20;

/** The lowest watermark of any key, or the clock's time for processing-time windows. */
export function savedWatermark(operator: OperatorState): number {
  const spans = operator.subtasks.flatMap((state) => readSavedState(operator.id, state).progress.time ?? []);
  // The checkpoint of a first start holds no state yet, which is not the end of time.
  return spans.length === 0 ? Number.NEGATIVE_INFINITY : minOf(spans, ({ value }) => value);
}

/** Lists what an operator holds in a checkpoint or savepoint. It needs neither the job's code nor RocksDB. */
export async function* inspectOperator(
  storage: Storage,
  operator: OperatorState,
  keyGroups: number,
): AsyncGenerator<BufferedItem> {
  const logs = logsOf(savedSignatureOf(operator).kind);
  if (logs === undefined) {
    throw new SangamError(
      'SANGAM_INCOMPATIBLE_STATE',
      `"${operator.id}" (${operator.signature}) is a kind of operator that needs a newer Sangam.`,
    );
  }
  const known = Object.entries(logs).map(([name, { version }]) => ({ name, version }));
  for (const state of operator.subtasks) {
    const saved = readSavedState(operator.id, state);
    checkLogs(operator.id, saved, known);
    const passes = Math.ceil(saved.files.reduce((sum, file) => sum + file.bytes, 1) / PASS_BYTES);
    for (const [name, { reader }] of Object.entries(logs)) {
      if (reader === null) continue;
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
  const latest = new Map<string, Entry>();
  for await (const part of readLog(storage, saved, name, groups)) {
    const items: BufferedItem[] = [];
    part.visit((chunk, at) => {
      const entry = new Entry().moveTo(chunk, at);
      if (identityOf === undefined) for (const item of itemsOf(entry)) items.push(item);
      else latest.set(identityOf(entry), entry);
    });
    yield* items;
  }
  for (const entry of latest.values()) yield* itemsOf(entry);
}
