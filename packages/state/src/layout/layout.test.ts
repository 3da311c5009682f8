import { avalanche } from '@sangam/records';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { entry } from '../../test-support/fixture.ts';
import { EntryList } from './entry-list.ts';
import { HashFilter } from './hash-filter.ts';
import { sortByHashAndTime } from './sort-entries.ts';
import { TimeHeap } from './time-heap.ts';
import { TimePages } from './time-pages.ts';

const times = fc.array(fc.integer({ min: -300, max: 300 }), { maxLength: 1500, size: 'max' });

function listOf(stamps: number[], keys: number) {
  const list = new EntryList();
  for (const [index, time] of stamps.entries()) list.append(entry(`k${(index * 7) % keys}`, time, index).chunk, 0);
  return list;
}

it('a heap gives its items by time and then by id', () => {
  fc.assert(
    fc.property(
      fc.array(fc.option(fc.tuple(fc.integer({ min: -20, max: 20 }), fc.nat(50))), { size: 'large' }),
      (steps) => {
        const heap = new TimeHeap();
        const model: number[][] = [];
        const pop = () => {
          model.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
          expect([heap.earliest, heap.pop()]).toEqual(model.shift());
        };
        for (const step of steps) {
          if (step !== null) {
            heap.push(...step);
            model.push([...step]);
          } else if (model.length > 0) pop();
        }
        while (model.length > 0) pop();
        expect(heap.earliest).toBe(Number.POSITIVE_INFINITY);
      },
    ),
    { seed: 1, numRuns: 40 },
  );
});

it('entries sort by hash, time and arrival', () => {
  fc.assert(
    fc.property(times, fc.integer({ min: 1, max: 900 }), (stamps, keys) => {
      const list = listOf(stamps, keys);
      const expected = [...stamps.keys()].sort((a, b) => list.hashOf(a) - list.hashOf(b) || stamps[a] - stamps[b]);
      expect([...sortByHashAndTime(list)]).toEqual(expected);
    }),
    { seed: 2, numRuns: 25 },
  );
});

it('pages visit exactly a range of times, in order', () => {
  fc.assert(
    fc.property(times, fc.integer({ min: -310, max: 310 }), fc.nat(200), (stamps, from, width) => {
      const pages = new TimePages(listOf(stamps, 1));
      for (const index of stamps.keys()) pages.add(index);
      const visited: number[] = [];
      pages.visit(from, from + width, (index) => visited.push(index) > 0);
      const inRange = [...stamps.keys()].filter((index) => stamps[index] >= from && stamps[index] <= from + width);
      expect(visited).toEqual(inRange.sort((a, b) => stamps[a] - stamps[b]));
    }),
    { seed: 3, numRuns: 25 },
  );
});

it('a filter knows all its hashes and errs on fewer than one in a thousand others', () => {
  const hashes = Array.from({ length: 220_000 }, (_, n) => avalanche(n) >>> 2);
  const filter = new HashFilter(20_000);
  for (const hash of hashes.slice(0, 20_000)) filter.add(hash);
  expect(hashes.slice(0, 20_000).every((hash) => filter.mayHave(hash))).toBe(true);
  expect(hashes.slice(20_000).filter((hash) => filter.mayHave(hash)).length).toBeLessThan(200);
});
