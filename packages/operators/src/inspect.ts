import { minOf, outOfRange, SangamError } from '@sangam/base';
import { Entry, type KeyGroupRange, keyBytesAt } from '@sangam/records';
import { checkLogs, isPatch, readLog, readSavedState, type SavedState } from '@sangam/state';
import { type OperatorState, type Storage, savedSignatureOf } from '@sangam/storage';
import { logIdOf } from './core/kind.ts';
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
  const known = Object.entries(logs).map(([name, log]) => logIdOf(name, log));
  for (const state of operator.subtasks) {
    const saved = readSavedState(operator.id, state);
    checkLogs(operator.id, saved, known);
    const passes = Math.ceil(saved.files.reduce((sum, file) => sum + file.bytes, 1) / PASS_BYTES);
    for (const [name, reader] of readersOf(operator)) {
      const step = reader.identityOf ? Math.ceil(keyGroups / operator.subtasks.length / passes) : keyGroups;
      for (let first = 0; first < keyGroups; first += step) {
        yield* readItems(storage, saved, name, reader, { first, end: first + step });
      }
    }
  }
}

/** By the name of their log. */
export function readersOf(operator: OperatorState): [string, LogReader][] {
  const signature = savedSignatureOf(operator);
  return Object.entries(logsOf(signature.kind) ?? {}).flatMap(([name, { reader }]): [string, LogReader][] =>
    reader === null ? [] : [[name, typeof reader === 'function' ? reader(signature) : reader]],
  );
}

export async function* readItems(
  storage: Storage,
  saved: SavedState,
  name: string,
  { identityOf, lists: listsLog, itemsOf }: LogReader,
  groups: KeyGroupRange,
): AsyncGenerator<BufferedItem> {
  const entriesOf = (log: string): AsyncGenerator<Entry[]> => readEntries(storage, saved, log, groups);
  const lists =
    listsLog === undefined ? new Map() : await chainsOf(entriesOf(listsLog), ({ chunk, at }) => keyBytesAt(chunk, at));
  if (identityOf === undefined) {
    for await (const entries of entriesOf(name)) yield* entries.flatMap((entry) => itemsOf(entry, [entry], lists));
    return;
  }
  for (const chain of (await chainsOf(entriesOf(name), identityOf)).values())
    yield* itemsOf(chain[0] ?? outOfRange(), chain, lists);
}

async function* readEntries(
  storage: Storage,
  saved: SavedState,
  name: string,
  groups: KeyGroupRange,
): AsyncGenerator<Entry[]> {
  for await (const part of readLog(storage, saved, name, groups)) {
    const entries: Entry[] = [];
    part.visit((chunk, at) => entries.push(new Entry().moveTo(chunk, at)));
    yield entries;
  }
}

async function chainsOf(
  parts: AsyncIterable<Entry[]>,
  identityOf: (entry: Entry) => string,
): Promise<Map<string, Entry[]>> {
  const chains = new Map<string, Entry[]>();
  for await (const entries of parts) {
    for (const entry of entries) {
      const identity = identityOf(entry);
      const chain = isPatch(entry.chunk, entry.at) ? chains.get(identity) : undefined;
      if (chain === undefined) chains.set(identity, [entry]);
      else chain.push(entry);
    }
  }
  return chains;
}
