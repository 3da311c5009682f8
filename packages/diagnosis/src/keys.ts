import { maxOf, minOf, sumOf } from '@sangam/base';
import { KEY_SAMPLE_SIZE, type KeySample } from '@sangam/protocol';
import type { InputFigures, OperatorFigures } from './figures.ts';
import type { Evidence } from './rule.ts';
import { isJoin } from './topology.ts';

/** Fewer keys than this may share a look, or miss each other, by chance. */
export const ENOUGH_KEYS = 8;

export interface TwoSided {
  readonly operator: OperatorFigures;
  readonly left: InputFigures;
  readonly right: InputFigures;
}

/** The operators that have had keys on two inputs and have never found a pair. */
export function unmatched({ operators, matchedBefore }: Evidence): TwoSided[] {
  return operators.flatMap((operator) => {
    const [left, right] = operator.inputs;
    if (operator.matches > 0 || matchedBefore.has(operator.node.index)) return [];
    return left?.keySample.length && right?.keySample.length ? [{ operator, left, right }] : [];
  });
}

export function unmatchedJoins(evidence: Evidence): TwoSided[] {
  return unmatched(evidence).filter(({ operator }) => isJoin(operator.node));
}

/** The sampled keys that both inputs have had. */
export function sharedKeys({ left, right }: TwoSided): { left: KeySample; right: KeySample }[] {
  // The text of a long key is cut short, and two keys may have one rank, so it takes both to tell them apart.
  const identify = ({ rank, key }: KeySample): string => `${rank} ${key.replace(/(\d)n\b/g, '$1')}`;
  const rights = new Map(right.keySample.map((sample) => [identify(sample), sample]));
  return left.keySample.flatMap((sample) => {
    const partner = rights.get(identify(sample));
    return partner ? [{ left: sample, right: partner }] : [];
  });
}

/**
 * How much two inputs' samples tell of their overlap. A full sample knows of no key above its highest rank, so only
 * the keys up to the lower of the two highest ranks can be compared.
 */
export function coverageOf({ subtasks }: OperatorFigures): 'whole' | 'comparable' | 'lopsided' {
  const parts = subtasks.map(({ state }) => {
    const samples = (state?.inputs ?? []).map(({ keySample }) => keySample);
    const full = samples.filter((sample) => sample.length >= KEY_SAMPLE_SIZE);
    return { samples, limit: minOf(full, (sample) => maxOf(sample, ({ rank }) => rank)) };
  });
  if (parts.every(({ limit }) => limit === Infinity)) return 'whole';
  const comparable = (side: number): number =>
    sumOf(parts, ({ samples, limit }) => samples[side]?.filter(({ rank }) => rank <= limit).length ?? 0);
  return Math.min(comparable(0), comparable(1)) >= ENOUGH_KEYS ? 'comparable' : 'lopsided';
}

/** A key without the quotes of a string. */
export function bareText({ key }: KeySample): string {
  return key.replace(/^(["'])(.*)\1$/s, '$2');
}
