// A table's log and its store hold the same entries. One with a value replaces all that its key had, one without
// deletes the key, and a patch adds to what came before. A key's chain is its last whole value and the patches since.
import { type Chunk, type EntryRef, lengthAt, restampEntry, sideAt, valueStartAt } from '@sangam/records';

/** Oldest first. Empty for a key without a value. */
export type Chain = EntryRef[];

const PATCH_SIDE = 1;

export function isPatch(chunk: Chunk, at: number): boolean {
  return sideAt(chunk, at) === PATCH_SIDE;
}

export function isDeletion(chunk: Chunk, at: number): boolean {
  return valueStartAt(chunk, at) === at + lengthAt(chunk, at);
}

/** For a finished entry of one's own. */
export function markAsPatch(chunk: Chunk, at: number): void {
  restampEntry(chunk, at, lengthAt(chunk, at), 0, PATCH_SIDE);
}

/** Whether nothing older than these entries of a key matters. */
export function isComplete([first]: readonly EntryRef[]): boolean {
  return first !== undefined && !isPatch(first.chunk, first.at);
}

/** The chain of a key's entries, of which only the first may be other than a patch. */
export function toChain(entries: EntryRef[]): Chain {
  const [first] = entries;
  return first !== undefined && isDeletion(first.chunk, first.at) ? entries.slice(1) : entries;
}
