import { expect, it } from 'vitest';
import { audit, batchAnswer, EXACT } from './audit.ts';

const input = {
  orders: [1, 2, 3].map((id) => ({ id, customer: 7, at: id * 200 })),
  payments: [
    { id: 1, at: 2200 },
    { id: 2, at: 2401 },
  ],
  customers: [0, null, 1].map((town) => ({ id: 7, town })),
};
const rows = [
  ...['pair 1 1', 'pair 2 -', 'pair 3 -', 'pair - 2'],
  ...['deliver 1 Agra', 'deliver 2 Agra', 'deliver 3 Agra'],
  ...['count 7 1', 'count 7 2', 'count 7 3', 'window 7 0 3', 'window 7 500 3'],
  ...['total 7 -500 3', 'total 7 0 6', 'total 7 500 3'],
];

it('gives the answer that is worked out on paper', () => {
  expect([...batchAnswer(input)].sort()).toEqual(rows.toSorted());
  expect(audit(input, rows)).toEqual({ ...EXACT, expected: rows.length });
});

it('counts lost, repeated and wrong rows apart, so that none hides another', () => {
  expect(audit(input, [...rows.slice(1), 'pair 2 -', 'pair 2 -', 'count 7 4'])).toMatchObject({
    ...{ lost: 1, repeated: 2, wrong: 1 },
    examples: expect.arrayContaining(['lost: pair 1 1']),
  });
});
