import { expect, it } from 'vitest';
import { place } from './placement.ts';

const offers = [
  { worker: 'a', freeSlots: 1 },
  { worker: 'b', freeSlots: 3 },
];

it('spreads a job over the workers with the most room', () => {
  expect(place([{ job: 'j', slots: 3, hasRun: false }], offers)).toEqual([{ job: 'j', workers: ['b', 'b', 'a'] }]);
});

it('serves a job that lost its slots first, and lets a small job pass one that cannot fit', () => {
  const demands = [
    { job: 'large', slots: 3, hasRun: false },
    { job: 'small', slots: 1, hasRun: false },
    { job: 'restarting', slots: 2, hasRun: true },
  ];
  expect(place(demands, offers)).toEqual([
    { job: 'restarting', workers: ['b', 'b'] },
    { job: 'small', workers: ['a'] },
    { job: 'large', shortage: { needed: 3, free: 1, workers: 2 } },
  ]);
});
