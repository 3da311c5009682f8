import { expect, it } from 'vitest';
import { ManualClock } from '../../../../testing/src/manual-clock.ts';
import { RowBudget } from './row-budget.ts';

const HUGE = 2 ** 40;

it('makes a third file wait for a large grant, and lets it go on with a small one when the others stand still', async () => {
  const clock = new ManualClock();
  const budget = new RowBudget(clock);
  const [first, second] = [await budget.take(HUGE, 64), await budget.take(HUGE, 64)];
  const granted: number[] = [];
  const ask = () =>
    budget.take(HUGE, 64).then((grant) => {
      granted.push(grant.bytes);
      return grant;
    });
  const third = ask();
  first.use(false);
  clock.advance(1000);
  await new Promise(setImmediate);
  expect(granted).toEqual([]);
  second.release();
  (await third).use(false);
  const fourth = ask();
  clock.advance(100);
  await fourth;
  expect(granted).toEqual([first.bytes, first.bytes / 32]);
});
