import { formatDuration, outOfRange } from '@sangam/base';
import type { Reach } from '@sangam/operators';
import type { KeySample } from '@sangam/protocol';
import type { SharedKey } from './keys.ts';
import { instant, sentences } from './wording.ts';

const HALF_HOUR_MS = 1_800_000;

/** The first times of one key on both sides. */
export interface Gap {
  readonly key: string;
  readonly left: number;
  readonly right: number;
  readonly gapMs: number;
}

/** Whether the join brings together any of the times at which a key was first and last seen. */
export function isInReach({ left, right }: SharedKey, reach: Reach): boolean {
  return timesOf(left).some((l) => timesOf(right).some((r) => reach.joins(l, r)));
}

export function gapsOf(shared: readonly SharedKey[]): Gap[] {
  return shared.flatMap(({ left: { key, firstTimestamp: left }, right: { firstTimestamp: right } }) =>
    left === null || right === null ? [] : [{ key, left, right, gapMs: right - left }],
  );
}

/** The median. */
export function typicalOf(gaps: readonly Gap[]): Gap {
  return gaps.toSorted((a, b) => a.gapMs - b.gapMs)[gaps.length >> 1] ?? outOfRange();
}

export function describeGap({ key, left, right, gapMs }: Gap): string {
  const direction = gapMs === 0 ? 'at the time of' : `${formatDuration(gapMs)} ${gapMs > 0 ? 'after' : 'before'}`;
  return (
    `The right record typically lies ${direction} the left one. Key ${key} is at ${instant(left)} on the left and ` +
    `at ${instant(right)} on the right.`
  );
}

export function cureForGaps(gaps: readonly Gap[], reach: Reach): string {
  return sentences(
    reach.widen(gaps.map(({ gapMs }) => gapMs)),
    isLikeZoneOffset(typicalOf(gaps).gapMs) &&
      'A gap like this can also come from local times read as UTC: see timeZone.',
  );
}

function timesOf({ firstTimestamp, lastTimestamp }: KeySample): number[] {
  return [firstTimestamp, lastTimestamp].filter((time) => time !== null);
}

function isLikeZoneOffset(gapMs: number): boolean {
  const halves = Math.abs(gapMs) / HALF_HOUR_MS;
  return halves > 1.9 && halves < 28.1 && Math.abs(halves - Math.round(halves)) < 0.1;
}
