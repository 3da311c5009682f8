import { outOfRange } from '@sangam/base';
import { type Chunk, type EntryRef, hashAt, haveSameKey } from '@sangam/records';
import { readBlocks } from '../layout/cold-run.ts';
import type { Store } from '../store/store.ts';
import { isComplete } from './chain.ts';
import { type TableRun, visitHashes } from './table-run.ts';

/** A key that is being read: the entries found so far, and the runs still to ask, oldest first. */
export interface LookUp {
  readonly key: EntryRef;
  readonly runs: TableRun[];
  entries: EntryRef[];
}

export function isOpen({ runs, entries }: LookUp): boolean {
  return runs.length > 0 && !isComplete(entries);
}

/** The blocks of one call to the store. Each is read once, however many keys lie in it. */
class WantedBlocks {
  readonly keys: Buffer[] = [];
  private readonly places = new Map<TableRun, Map<number, number>>();

  /** Where the blocks of a run that may hold a hash come in the answer. */
  add(run: TableRun, hash: number): number[] {
    const ofRun = this.places.get(run) ?? new Map<number, number>();
    this.places.set(run, ofRun);
    return run.blocksOf(hash, hash + 1).map((block) => {
      const place = ofRun.get(block) ?? this.keys.push(run.keyOf(block)) - 1;
      ofRun.set(block, place);
      return place;
    });
  }
}

/** Asks the newest run that each key has left, or all of them, in one call to the store. */
export async function askRuns(store: Store, lookUps: readonly LookUp[], which: 'newest' | 'all'): Promise<void> {
  const wanted = new WantedBlocks();
  const places = lookUps.map(({ key, runs }) =>
    runs.splice(which === 'all' ? 0 : -1).map((run) => wanted.add(run, hashAt(key.chunk, key.at))),
  );
  const blocks = await readBlocks(store, wanted.keys);
  lookUps.forEach((lookUp, index) => {
    for (const ofRun of (places[index] ?? outOfRange()).reverse()) {
      if (isComplete(lookUp.entries)) break;
      const older: EntryRef[] = [];
      for (const place of ofRun) collect(blocks[place] ?? outOfRange(), lookUp.key, older);
      lookUp.entries = lookUp.entries.length === 0 ? older : older.concat(lookUp.entries);
    }
  });
}

function collect(block: Chunk, key: EntryRef, found: EntryRef[]): void {
  const hash = hashAt(key.chunk, key.at);
  visitHashes(block, hash, hash + 1, (chunk, at) => {
    if (haveSameKey(chunk, at, key.chunk, key.at)) found.push({ chunk, at });
  });
}
