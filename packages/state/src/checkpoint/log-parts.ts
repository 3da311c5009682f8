import { maxOf, outOfRange, sumOf } from '@sangam/base';
import type { KeyGroupRange } from '@sangam/records';
import { ByteWriter, Chunk, copyBytes, hashAt, keyGroupOf, knownShapes, lengthAt, timeAt } from '@sangam/records';
import type { FileRef } from '@sangam/storage';
import { type DataFileWriter, readDataFile, type Section, type Storage } from '@sangam/storage';
import { samplePlace } from '../layout/time-sample.ts';
import { isReleased } from './saved-state.ts';

/** One file of a change log, which may still be on its way to storage. */
export interface LogPart {
  readonly ref: Promise<FileRef>;
  /** After a rescale, a file also holds key groups that belong to other subtasks. */
  readonly groups: KeyGroupRange;
  readonly latest: number;
  readonly generation: number;
  /** For a merged part, these two are estimates until its file is written. */
  bytes: number;
  /** The times at a few places of it, for telling how much of it is alive. */
  times: readonly number[];
}

/** A long window with a short checkpoint interval would otherwise list thousands of small files. */
const MERGE_ABOVE_PARTS = 24;
const MERGE_WIDTH = 8;
const MAX_MERGED_BYTES = 16 * 2 ** 20;
const TOLERATED_DEAD_BYTES = 256 * 1024;

export function sampleTimes(sections: readonly Section[]): number[] {
  const totalBytes = sumOf(sections, ({ bytes }) => bytes.length);
  const times: number[] = [];
  let doneBytes = 0;
  let nextBytes = 0;
  for (const { bytes } of sections) {
    const chunk = new Chunk(bytes);
    for (let at = 0; at < bytes.length; at += lengthAt(chunk, at)) {
      doneBytes += lengthAt(chunk, at);
      while (nextBytes < doneBytes) nextBytes = samplePlace(times.push(timeAt(chunk, at))) * totalBytes;
    }
  }
  return times;
}

function liveBytesOf({ bytes, times }: LogPart, horizon: number): number {
  return times.length === 0 ? 0 : (bytes * times.filter((time) => !isReleased(time, horizon)).length) / times.length;
}

/**
 * A file is dropped when its last entry is released, so one stray far in the future would keep it for good. Once most
 * of a log is dead, this picks neighbours that are nearly all dead, to be written again without what is.
 */
export function pickDead(parts: readonly LogPart[], horizon: number): { start: number; count: number } | undefined {
  const deadBytes = sumOf(parts, (part) => part.bytes - 2 * liveBytesOf(part, horizon));
  const isDead = (part: LogPart): boolean => liveBytesOf(part, horizon) * 4 < part.bytes;
  const start = deadBytes > TOLERATED_DEAD_BYTES ? parts.findIndex(isDead) : -1;
  if (start === -1) return undefined;
  let count = 0;
  let bytes = 0;
  for (const part of parts.slice(start)) {
    if (!isDead(part) || bytes >= MAX_MERGED_BYTES) break;
    count++;
    bytes += part.bytes;
  }
  return { start, count };
}

function withoutReleased(pieces: readonly Buffer[], horizon: number): Buffer {
  if (horizon === Number.NEGATIVE_INFINITY) return Buffer.concat(pieces);
  const kept = new ByteWriter();
  for (const piece of pieces) {
    const chunk = new Chunk(piece);
    for (let at = 0; at < piece.length; at += lengthAt(chunk, at)) {
      if (!isReleased(timeAt(chunk, at), horizon)) kept.copy(chunk, at, lengthAt(chunk, at));
    }
  }
  return kept.take();
}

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

/** Leaves out the entries that are released. */
export function mergeParts(
  parts: readonly LogPart[],
  after: Promise<unknown>,
  { groups, checkpointId, horizon }: { groups: KeyGroupRange; checkpointId: number; horizon: number },
  { storage, files }: { storage: Storage; files: DataFileWriter },
): LogPart {
  const merge = async (): Promise<FileRef> => {
    const read = await Promise.all(parts.map(async (part) => readDataFile(storage, await part.ref, part.groups)));
    const byGroup = new Map<number, Buffer[]>();
    for (const { group, bytes } of read.flatMap((file) => file.sections)) {
      byGroup.set(group, [...(byGroup.get(group) ?? []), bytes]);
    }
    const sections = [...byGroup]
      .map(([group, pieces]) => ({ group, bytes: withoutReleased(pieces, horizon) }))
      .filter(({ bytes }) => bytes.length > 0)
      .sort((a, b) => a.group - b.group);
    merged.bytes = sumOf(sections, ({ bytes }) => bytes.length);
    merged.times = sampleTimes(sections);
    return files.write(checkpointId, { shapes: knownShapes(), sections });
  };
  const latest = maxOf(parts, (part) => part.latest);
  const merged: LogPart = {
    ref: after.then(merge),
    groups,
    latest,
    generation: maxOf(parts, (part) => part.generation),
    bytes: Math.ceil(sumOf(parts, (part) => liveBytesOf(part, horizon))),
    times: [Number.POSITIVE_INFINITY],
  };
  // The checkpoint that lists the part reports a failure.
  merged.ref.catch(() => {});
  return merged;
}
