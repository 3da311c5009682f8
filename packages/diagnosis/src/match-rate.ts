import { traitsOf } from '@sangam/operators';
import type { KeySample } from '@sangam/protocol';
import type { InputFigures } from './figures.ts';
import { coverageOf, hasMatched, sharedKeys, type TwoSided, twoSided } from './keys.ts';
import type { Evidence } from './rule.ts';
import { isJoin } from './topology.ts';

/** With fewer records on a side, a rate says little. */
const ENOUGH_RECORDS = 10;

/** A join, with how many records of each side have had their chance. */
export interface PoorlyMatched extends TwoSided {
  readonly lefts: number;
  readonly rights: number;
}

/** The joins that have found some pairs, but fewer than half as many as their smaller side has had records. */
export function poorlyMatched(evidence: Evidence): PoorlyMatched[] {
  return twoSided(evidence).flatMap((join) => {
    const { operator, left, right } = join;
    if (!isJoin(operator.node) || !hasMatched(evidence, operator)) return [];
    const waiting = traitsOf(operator.node.operation)?.matches === 'on-watermark' ? left.bufferedRows : 0;
    const [lefts, rights] = [joinable(left) - waiting, joinable(right)];
    const possible = Math.min(lefts, rights);
    return possible >= ENOUGH_RECORDS && operator.matches < possible / 2 ? [{ ...join, lefts, rights }] : [];
  });
}

function joinable({ records, late, nullKeys }: InputFigures): number {
  return records - late - nullKeys;
}

/** Each side's sampled keys that the other lacks, where those are most of both. */
export function loneKeys(join: TwoSided): { lefts: KeySample[]; rights: KeySample[] } | null {
  const shared = sharedKeys(join);
  const lefts = join.left.keySample.filter((key) => !shared.some(({ left }) => left === key));
  const rights = join.right.keySample.filter((key) => !shared.some(({ right }) => right === key));
  const isMost = Math.min(lefts.length, rights.length) > shared.length;
  return isMost && coverageOf(join.operator) !== 'lopsided' ? { lefts, rights } : null;
}
