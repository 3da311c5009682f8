import { maxOf, minOf, outOfRange, sumOf } from '@sangam/base';
import { KEY_SAMPLE_SIZE, type KeySample } from '@sangam/protocol';
import type { InputFigures, OperatorFigures } from './figures.ts';
import type { Evidence } from './rule.ts';
import { inputName, isJoin } from './topology.ts';

/** Fewer keys than this may share a look, or miss each other, by chance. */
export const ENOUGH_KEYS = 8;

export interface TwoSided {
  readonly operator: OperatorFigures;
  readonly left: InputFigures;
  readonly right: InputFigures;
}

export interface Difference {
  readonly cause: string;
  readonly cure: string;
}

export interface SharedKey {
  readonly left: KeySample;
  readonly right: KeySample;
}

/** The operators that have had keys on two inputs. */
export function twoSided({ operators }: Evidence): TwoSided[] {
  return operators.flatMap((operator) => {
    const [left, right] = operator.inputs;
    return left?.keySample.length && right?.keySample.length ? [{ operator, left, right }] : [];
  });
}

export function hasMatched({ matchedBefore }: Evidence, { matches, node }: OperatorFigures): boolean {
  return matches > 0 || matchedBefore.has(node.index);
}

/** Those of them that have never found a pair. */
export function unmatched(evidence: Evidence): TwoSided[] {
  return twoSided(evidence).filter(({ operator }) => !hasMatched(evidence, operator));
}

export function unmatchedJoins(evidence: Evidence): TwoSided[] {
  return unmatched(evidence).filter(({ operator }) => isJoin(operator.node));
}

/** The sampled keys that both inputs have had. */
export function sharedKeys({ left, right }: TwoSided): SharedKey[] {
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

/** Shows keys of two types, and how to give them one. */
export function differenceInType({ operators }: Evidence, { operator, left, right }: TwoSided): Difference {
  // Two keys that differ only in type show the mistake best.
  const rights = new Map(right.keySample.map((sample) => [bareText(sample), sample]));
  const l = left.keySample.find((sample) => rights.has(bareText(sample))) ?? left.keySample[0] ?? outOfRange();
  const r = rights.get(bareText(l)) ?? right.keySample[0] ?? outOfRange();
  const side = (index: number): string => inputName(operators, operator.node, index);
  const convert = l.type === 'string' ? 'right' : r.type === 'string' ? 'left' : null;
  return {
    cause: `${side(0)} has ${l.type} keys such as ${l.key}, and ${side(1)} has ${r.type} keys such as ${r.key}.`,
    cure:
      convert && !`${l.type}${r.type}`.includes('[')
        ? `Make both key functions return one type: for example, wrap the ${convert} key in String().`
        : 'Make both key functions return one type, with the same parts in the same order.',
  };
}

/** A key without the quotes of a string. */
export function bareText({ key }: KeySample): string {
  return key.replace(/^(["'])(.*)\1$/s, '$2');
}
