import { outOfRange } from '@sangam/base';
import type { EntryList } from './entry-list.ts';

const DIGIT_BITS = 11;
const DIGITS = 1 << DIGIT_BITS;
/** Below this, clearing the radix counters costs more than comparing. */
const RADIX_FROM = 256;

/** The indexes of a list's entries by hash, then by time, then by arrival. */
export function sortByHashAndTime(list: EntryList): Int32Array {
  const order = sortByHash(list);
  let runStart = 0;
  let isInOrder = true;
  for (let position = 1; position <= order.length; position++) {
    const index = position < order.length ? order[position] : undefined;
    const previous = order[position - 1] ?? outOfRange();
    if (index !== undefined && list.hashOf(index) === list.hashOf(previous)) {
      isInOrder &&= list.timeOf(previous) <= list.timeOf(index);
      continue;
    }
    if (!isInOrder) order.subarray(runStart, position).sort((a, b) => list.timeOf(a) - list.timeOf(b) || a - b);
    runStart = position;
    isInOrder = true;
  }
  return order;
}

/** How many different hashes there are among entries that are listed by hash. */
export function countHashes(list: EntryList, order: Int32Array): number {
  let count = 0;
  let last = -1;
  for (let position = 0; position < order.length; position++) {
    const hash = list.hashOf(order[position] ?? outOfRange());
    if (hash !== last) count++;
    last = hash;
  }
  return count;
}

function sortByHash({ count, hashes }: EntryList): Int32Array {
  let order = new Int32Array(count);
  for (let index = 0; index < count; index++) order[index] = index;
  if (count < RADIX_FROM)
    return order.sort((a, b) => (hashes[a] ?? outOfRange()) - (hashes[b] ?? outOfRange()) || a - b);

  let spare = new Int32Array(count);
  for (let shift = 0; shift < 31; shift += DIGIT_BITS) {
    const starts = new Int32Array(DIGITS + 1);
    for (let index = 0; index < count; index++) {
      const next = (((hashes[index] ?? outOfRange()) >>> shift) & (DIGITS - 1)) + 1;
      starts[next] = (starts[next] ?? outOfRange()) + 1;
    }
    for (let digit = 1; digit < DIGITS; digit++)
      starts[digit] = (starts[digit] ?? outOfRange()) + (starts[digit - 1] ?? outOfRange());
    for (let position = 0; position < count; position++) {
      const index = order[position] ?? outOfRange();
      const digit = ((hashes[index] ?? outOfRange()) >>> shift) & (DIGITS - 1);
      const target = starts[digit] ?? outOfRange();
      spare[target] = index;
      starts[digit] = target + 1;
    }
    [order, spare] = [spare, order];
  }
  return order;
}
