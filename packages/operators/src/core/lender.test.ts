import { silentLogger } from '@sangam/base';
import { expect, it, vi } from 'vitest';
import { Lender } from './lender.ts';

function lendMany(count, use) {
  const warn = vi.fn();
  const lender = new Lender('op', { log: { ...silentLogger, warn }, fail() {}, isThorough: false });
  const outcome = { copied: 0, spoiled: 0, warn };
  for (let n = 0; n < count; n++) {
    const record = { n, at: new Date(0), inner: { tags: new Map([['a', [1]]]) } };
    const lent = lender.lend(record);
    use(lent);
    lender.takeBack(record, lent);
    if (lent !== record) outcome.copied++;
    if (record.inner.tags.get('a').length > 1) outcome.spoiled++;
  }
  return outcome;
}

const changeFrom = (first) => (record) => record.n >= first && record.inner.tags.get('a').push(2);

it('soon stops copying for a function that changes nothing', () => {
  expect(lendMany(20_000, () => {}).copied).toBeLessThan(1030);
});

it('copies every record for a function that changes an early one', () => {
  const { spoiled, warn } = lendMany(5000, changeFrom(900));
  expect([spoiled, warn.mock.calls]).toEqual([0, []]);
});

it('warns of a function that begins to change records later', () => {
  const { spoiled, warn } = lendMany(9000, changeFrom(3000));
  expect(spoiled).toBeLessThanOrEqual(1024);
  expect(warn).toHaveBeenCalledExactlyOnceWith(
    { operator: 'op' },
    expect.stringContaining('earlier results may be wrong'),
  );
});

it('lends what it cannot copy as it is', () => {
  const lender = new Lender('op', { log: silentLogger, fail() {}, isThorough: true });
  const cycle = {};
  Object.assign(cycle, { a: cycle, b: cycle });
  const url = new URL('file:///');
  expect(lender.lend(cycle)).toBe(cycle);
  expect(lender.lend({ url }).url).toBe(url);
});
