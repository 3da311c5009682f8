import { outOfRange } from '@sangam/base';
import type { KeyGroupRange } from '@sangam/records';
import { type ByteWriter, Chunk, copyBytes, hashAt, keyGroupOf, knownShapes, lengthAt } from '@sangam/records';
import type { FileRef } from '@sangam/storage';
import { type DataFileWriter, readDataFile, type Section, type Storage } from '@sangam/storage';

/** One file of a change log, which may still be on its way to storage. */
export interface LogPart {
  readonly ref: Promise<FileRef>;
  /** After a rescale, a file also holds key groups that belong to other subtasks. */
  readonly groups: KeyGroupRange;
  readonly latest: number;
  readonly bytes: number;
  readonly generation: number;
}

/** A long window with a short checkpoint interval would otherwise list thousands of small files. */
const MERGE_ABOVE_PARTS = 24;
const MERGE_WIDTH = 8;
const MAX_MERGED_BYTES = 16 * 2 ** 20;

/** Sorts entries by key group, keeping their order within each. */
export function intoSections({ chunk, length }: ByteWriter, range: KeyGroupRange, keyGroups: number): Section[] {
  const groupAt = (at: number): number => keyGroupOf(hashAt(chunk, at), keyGroups) - range.first;
  const sizes = new Int32Array(range.end - range.first);
  for (let at = 0; at < length; at += lengthAt(chunk, at)) {
    const group = groupAt(at);
    sizes[group] = (sizes[group] ?? outOfRange()) + lengthAt(chunk, at);
  }

  const sorted = Chunk.allocate(length);
  const sections: Section[] = [];
  const positions = new Int32Array(sizes.length);
  let start = 0;
  sizes.forEach((size, group) => {
    positions[group] = start;
    if (size > 0) sections.push({ group: range.first + group, bytes: sorted.bytes.subarray(start, start + size) });
    start += size;
  });
  for (let at = 0; at < length; at += lengthAt(chunk, at)) {
    const group = groupAt(at);
    const position = positions[group] ?? outOfRange();
    copyBytes(chunk, at, lengthAt(chunk, at), sorted, position);
    positions[group] = position + lengthAt(chunk, at);
  }
  return sections;
}

/**
 * Picks the smallest stretch of neighbours that is worth merging. None may be over half of the result, so that a byte's
 * file at least doubles each time that the byte is written again.
 */
export function pickMerge(parts: readonly LogPart[]): { start: number; count: number } | undefined {
  if (parts.length <= MERGE_ABOVE_PARTS) return undefined;
  let best: { start: number; count: number } | undefined;
  let bestBytes = MAX_MERGED_BYTES;
  for (let start = 0; start + MERGE_WIDTH <= parts.length; start++) {
    const sizes = parts.slice(start, start + MERGE_WIDTH).map((part) => part.bytes);
    const bytes = sizes.reduce((sum, size) => sum + size);
    if (bytes >= bestBytes || Math.max(...sizes) * 2 > bytes) continue;
    best = { start, count: MERGE_WIDTH };
    bestBytes = bytes;
  }
  return best;
}

export function mergeParts(
  parts: readonly LogPart[],
  groups: KeyGroupRange,
  checkpointId: number,
  { storage, files }: { storage: Storage; files: DataFileWriter },
): LogPart {
  const merge = async (): Promise<FileRef> => {
    const read = await Promise.all(parts.map(async (part) => readDataFile(storage, await part.ref, part.groups)));
    const byGroup = new Map<number, Buffer[]>();
    for (const { group, bytes } of read.flatMap((file) => file.sections)) {
      byGroup.set(group, [...(byGroup.get(group) ?? []), bytes]);
    }
    const sections = [...byGroup]
      .map(([group, pieces]) => ({ group, bytes: Buffer.concat(pieces) }))
      .sort((a, b) => a.group - b.group);
    return files.write(checkpointId, { shapes: knownShapes(), sections });
  };
  const ref = merge();
  // The checkpoint that lists the part reports a failure.
  ref.catch(() => {});
  return {
    ref,
    groups,
    latest: Math.max(...parts.map((part) => part.latest)),
    bytes: parts.reduce((sum, part) => sum + part.bytes, 0),
    generation: Math.max(...parts.map((part) => part.generation)),
  };
}
