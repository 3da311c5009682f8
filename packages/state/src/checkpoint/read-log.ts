import { outOfRange, SangamError } from '@sangam/base';
import type { KeyGroupRange } from '@sangam/records';
import { Chunk, learnShape, lengthAt, timeAt } from '@sangam/records';
import type { FileRef } from '@sangam/storage';
import { readDataFile, type Storage } from '@sangam/storage';
import { sampleTimes } from './log-parts.ts';
import { fromSpans, isReleased, overlap, type SavedState } from './saved-state.ts';

/** A log may be dozens of small files, and on S3 each takes a round trip. */
const AHEAD_PARTS = 16;
const AHEAD_BYTES = 4 * 2 ** 20;

/** What one file of a saved log holds for some key groups. */
export interface SavedPart {
  readonly ref: FileRef;
  readonly groups: KeyGroupRange;
  readonly latest: number;
  readonly bytes: number;
  readonly times: readonly number[];
  /** Visits the entries that have not been released, in the order in which they were written. */
  visit(visitor: (chunk: Chunk, at: number) => void): void;
}

/** Reads a subtask's saved log, oldest part first, with the next parts on their way while one is in use. */
export async function* readLog(
  storage: Storage,
  saved: SavedState,
  name: string,
  range: KeyGroupRange,
): AsyncGenerator<SavedPart> {
  const log = saved.logs[name];
  if (log === undefined) return;
  const horizons = fromSpans(range, log.horizons, Number.NEGATIVE_INFINITY);
  const ahead: { reading: Promise<SavedPart>; bytes: number }[] = [];
  const isFarEnough = (): boolean =>
    ahead.length > AHEAD_PARTS || (ahead.length > 1 && ahead.reduce((sum, { bytes }) => sum + bytes, 0) > AHEAD_BYTES);
  for (const part of log.parts) {
    const groups = overlap(range, part);
    if (groups === undefined) continue;
    const ref = saved.files[part.file];
    if (ref === undefined)
      throw new SangamError('SANGAM_DAMAGED_STATE', `The manifest lacks a file of the log "${name}".`);
    const reading = readPart(
      storage,
      ref,
      groups,
      part.latest,
      (group) => horizons[group - range.first] ?? outOfRange(),
    );
    // A failure is thrown when its turn comes.
    reading.catch(() => {});
    ahead.push({ reading, bytes: ref.bytes });
    while (isFarEnough()) for (const first of ahead.splice(0, 1)) yield await first.reading;
  }
  for (const { reading } of ahead) yield await reading;
}

async function readPart(
  storage: Storage,
  ref: FileRef,
  groups: KeyGroupRange,
  latest: number,
  horizonOf: (group: number) => number,
): Promise<SavedPart> {
  const { shapes, sections } = await readDataFile(storage, ref, groups);
  for (const shape of shapes) learnShape(shape);
  return {
    ref,
    groups,
    latest,
    bytes: sections.reduce((sum, { bytes }) => sum + bytes.length, 0),
    times: sampleTimes(sections),
    visit(visitor) {
      for (const { group, bytes } of sections) {
        const chunk = new Chunk(bytes);
        const horizon = horizonOf(group);
        for (let at = 0; at < bytes.length; at += lengthAt(chunk, at)) {
          if (!isReleased(timeAt(chunk, at), horizon)) visitor(chunk, at);
        }
      }
    },
  };
}
