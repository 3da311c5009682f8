import { ByteReader, ByteWriter } from '@sangam/records';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ExactSum } from './exact-sum.ts';

function sumOf(values) {
  const sum = new ExactSum();
  for (const value of values) sum.add(value);
  return sum;
}

it('gives the exact sum rounded once, however it is split, stored and merged', () => {
  // Each value is a whole multiple of 2^-70, so bigints hold the exact sum.
  const value = fc
    .tuple(fc.oneof(fc.maxSafeInteger(), fc.integer({ min: -2, max: 2 })), fc.integer({ min: -70, max: 40 }))
    .map(([digits, power]) => digits * 2 ** power);
  const property = fc.property(fc.array(value, { maxLength: 12 }), fc.nat(12), (values, cut) => {
    const exact = Number(values.reduce((sum, value) => sum + BigInt(value * 2 ** 70), 0n)) / 2 ** 70;
    const writer = new ByteWriter();
    sumOf(values.slice(0, cut)).write(writer);
    const merged = new ExactSum();
    merged.read(new ByteReader(writer.chunk));
    merged.merge(sumOf(values.slice(cut).reverse()));
    expect([sumOf(values).total, merged.total]).toEqual([exact, exact]);
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

it.each([
  [[0.1, 0.2, 0.3], 0.6],
  [[1e100, 1, -1e100], 1],
  [[2 ** 53, 1, 2 ** -60], 2 ** 53 + 2],
  [[0.5, Infinity, 0.25, 1], Infinity],
  [[Infinity, 0.5, -Infinity], Number.NaN],
])('adds %j up to %d', (values, total) => expect(sumOf(values).total).toBe(total));
