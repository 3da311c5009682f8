import { maxOf, minOf } from '@sangam/base';
import type { KeySample } from '@sangam/protocol';
import { bareText, type Difference, ENOUGH_KEYS } from './keys.ts';

const TRAITS = [
  {
    has: (text: string) => text !== text.trim(),
    what: 'spaces around them',
    undo: (text: string) => text.trim(),
    cure: 'Call .trim() in both key functions.',
  },
  {
    has: (text: string) => /\p{Lu}/u.test(text),
    what: 'capital letters',
    undo: (text: string) => text.toLowerCase(),
    cure: 'Call .toLowerCase() in both key functions.',
  },
  {
    has: (text: string) => /^0\d+$/.test(text),
    what: 'leading zeros',
    undo: (text: string) => text.replace(/^0+(?=\d)/, ''),
    cure: 'Strip the zeros, or pad the other side with .padStart().',
  },
];

/** A difference in how two sides write their keys that would keep them from ever being equal. */
export function differenceInFormat(
  leftSample: readonly KeySample[],
  rightSample: readonly KeySample[],
): Difference | null {
  const [left, right] = [leftSample.map(bareText), rightSample.map(bareText)];
  return oneWay('left', left, right) ?? oneWay('right', right, left) ?? inForm(left, right);
}

function oneWay(side: string, keys: readonly string[], others: readonly string[]): Difference | null {
  for (const { has, what, undo, cure } of TRAITS) {
    if (others.some(has)) continue;
    const isProven = keys.some((key) => others.includes(undo(key)));
    const isLikely = areEnough(keys, others) && keys.every(has) && !inForm(keys.map(undo), others);
    if (isProven || isLikely) return { cause: `Only the ${side} keys have ${what}.`, cure };
  }
  return null;
}

function inForm(left: readonly string[], right: readonly string[]): Difference | null {
  if (!areEnough(left, right)) return null;
  const cure = 'Check that both key functions return the same field, written the same way.';
  for (const [side, keys, others] of [
    ['left', left, right],
    ['right', right, left],
  ] as const) {
    const prefix = wordPrefix(keys);
    if (prefix !== '' && !others.some((key) => key.startsWith(prefix))) {
      return { cause: `Only the ${side} keys begin with "${prefix}".`, cure };
    }
  }
  const length = (key: string): number => key.length;
  const apart = Math.max(minOf(left, length) - maxOf(right, length), minOf(right, length) - maxOf(left, length));
  // A counter gains a digit now and then.
  return apart > 1 ? { cause: 'The keys of the two sides differ in length.', cure } : null;
}

function areEnough(left: readonly string[], right: readonly string[]): boolean {
  return Math.min(left.length, right.length) >= ENOUGH_KEYS;
}

/** What all the keys begin with, up to the first digit: counters and times share their first digits for a while. */
function wordPrefix(keys: readonly string[]): string {
  let prefix = /^\D*/.exec(keys[0] ?? '')?.[0] ?? '';
  for (const key of keys) while (!key.startsWith(prefix)) prefix = prefix.slice(0, -1);
  return prefix;
}
