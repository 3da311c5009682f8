import { Note, type StateSpace } from '@sangam/state';
import { z } from 'zod';
import { SAVED_UNDER } from '../core/saved-under.ts';

/** Each shorter lateness that the operator once had, with the watermark up to which it held. */
const SHORTER_LATENESS = new Note('shorter lateness', z.array(z.tuple([z.int(), z.number()])));

/**
 * Gives, for a watermark, the time up to which windows are closed. A window that a shorter lateness has closed stays
 * closed when the job goes on with a longer one: its records are gone, so firing it again would give a part as the whole.
 */
export function closingRule(space: StateSpace, latenessMs: number): (watermark: number) => number {
  const earlier = space.restoredNotes(SHORTER_LATENESS).flat();
  const oldMs = space.restoredNotes(SAVED_UNDER)[0]?.latenessMs;
  if (typeof oldMs === 'number' && Number.isFinite(space.time.highest)) earlier.push([oldMs, space.time.highest]);
  const shorter = [...new Map(earlier.filter(([ms]) => ms < latenessMs).sort((a, b) => a[1] - b[1]))];
  if (shorter.length === 0) return (watermark) => watermark - latenessMs;

  space.keepNote(SHORTER_LATENESS, () => shorter.filter(([ms, until]) => until - ms > space.time.value - latenessMs));
  return (watermark) =>
    shorter.reduce((closed, [ms, until]) => Math.max(closed, Math.min(watermark, until) - ms), watermark - latenessMs);
}
