import { expect, it } from 'vitest';
import { place, toEvict } from './placement.ts';

const offers = [
  { worker: 'a', freeSlots: 1 },
  { worker: 'b', freeSlots: 3 },
];

it('spreads a job over the workers with the most room', () => {
  expect(place([{ job: 'j', slots: 3, owed: 0 }], offers)).toEqual([{ job: 'j', workers: ['b', 'b', 'a'] }]);
});

it('serves a job that lost its slots first, and lets a small job pass one that cannot fit', () => {
  const demands = [
    { job: 'large', slots: 3, owed: 0 },
    { job: 'small', slots: 1, owed: 0 },
    { job: 'restarting', slots: 2, owed: 2 },
  ];
  expect(place(demands, offers)).toEqual([
    { job: 'restarting', workers: ['b', 'b'] },
    { job: 'small', workers: ['a'] },
    { job: 'large', shortage: { needed: 3, free: 1, workers: 2 } },
  ]);
});

it('keeps what a displaced job is owed from those that never ran, but not from another that is displaced', () => {
  const demands = [
    { job: 'new', slots: 1, owed: 0 },
    { job: 'large', slots: 5, owed: 5 },
    { job: 'small', slots: 1, owed: 1 },
  ];
  expect(place(demands, offers)).toEqual([
    { job: 'small', workers: ['b'] },
    { job: 'large', shortage: { needed: 5, free: 3, workers: 2 } },
    { job: 'new', shortage: { needed: 1, free: 0, workers: 2, reserved: 3 } },
  ]);
});

it('evicts only jobs that have just stopped waiting, the latest first, and only if that is enough', () => {
  const holder = (job, since, hasWaited = true) => ({ job, since, hasWaited, slots: 1 });
  const holders = [holder('older', 5), holder('never waited', 40, false), holder('a', 20), holder('b', 30)];
  expect([1, 2, 3].map((missing) => toEvict(10, missing, holders, 50))).toEqual([['b'], ['b', 'a'], []]);
  expect(toEvict(10, 1, holders, 3_600_000)).toEqual([]);
});
