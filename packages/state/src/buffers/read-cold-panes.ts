import { broken, outOfRange } from '@sangam/base';
import type { EntryRef } from '@sangam/records';
import { type Chunk, hashAt, haveSameKey, keyBytesAt, lengthAt, sideAt, timeAt } from '@sangam/records';
import { readBlocks } from '../layout/cold-run.ts';
import { EntryList } from '../layout/entry-list.ts';
import type { Store } from '../store/store.ts';
import type { Pane, PaneRun } from './pane.ts';

const BLOCKS_PER_READ = 128;

export interface ColdRead {
  readonly store: Store;
  readonly panes: readonly Pane[];
  readonly paneOf: (time: number) => number;
  readonly firstHash: number;
  readonly endHash: number;
  readonly limitBytes: number;
  /** An entry of each key that is to be left out. */
  readonly skipped: readonly EntryRef[];
}

/**
 * Copies into memory, for each side, what some panes have on disk for a range of hashes.
 * Once that passes the limit, it stops and gives what it has.
 */
export async function readColdPanes(read: ColdRead): Promise<{ lists: [EntryList, EntryList]; isWhole: boolean }> {
  const { store, paneOf, firstHash, endHash } = read;
  const lists: [EntryList, EntryList] = [new EntryList(), new EntryList()];
  let bytes = 0;
  const copy = (chunk: Chunk, pane: Pane): void => {
    for (let at = 0; at < chunk.bytes.length; at += lengthAt(chunk, at)) {
      const hash = hashAt(chunk, at);
      if (hash < firstHash || hash >= endHash || paneOf(timeAt(chunk, at)) !== pane.number) continue;
      if (read.skipped.some((key) => haveSameKey(key.chunk, key.at, chunk, at))) continue;
      lists[sideAt(chunk, at) === 0 ? 0 : 1].append(chunk, at);
      bytes += lengthAt(chunk, at);
    }
  };

  const wanted: { pane: Pane; source: PaneRun; block: number }[] = [];
  for (const pane of read.panes) {
    for (const source of pane.runs) {
      const { run, lastRead } = source;
      const endBlock = run.blocksBefore(pane.number, endHash);
      for (let block = run.firstBlockFrom(pane.number, firstHash); block < endBlock; block++) {
        if (lastRead?.block === block) copy(lastRead.chunk, pane);
        else wanted.push({ pane, source, block });
      }
    }
  }
  for (let done = 0; done < wanted.length && bytes <= read.limitBytes; done += BLOCKS_PER_READ) {
    const some = wanted.slice(done, done + BLOCKS_PER_READ);
    const chunks = await readBlocks(
      store,
      some.map(({ source, block }) => source.run.keyOf(block)),
    );
    some.forEach(({ pane, source, block }, index) => {
      const chunk = chunks[index] ?? outOfRange();
      copy(chunk, pane);
      source.lastRead = { block, chunk };
    });
  }
  return { lists, isWhole: bytes <= read.limitBytes };
}

/** An entry of the key that has the most bytes. */
export function largestKeyOf(lists: readonly EntryList[]): EntryRef {
  const bytesOfKey = new Map<string, number>();
  let largest: { entry: EntryRef; bytes: number } | undefined;
  for (const list of lists) {
    for (let index = 0; index < list.count; index++) {
      const entry = { chunk: list.chunkOf(index), at: list.offsetOf(index) };
      const key = keyBytesAt(entry.chunk, entry.at);
      const bytes = (bytesOfKey.get(key) ?? 0) + lengthAt(entry.chunk, entry.at);
      bytesOfKey.set(key, bytes);
      if (largest === undefined || bytes > largest.bytes) largest = { entry, bytes };
    }
  }
  return (largest ?? broken('what is over a limit has an entry')).entry;
}
