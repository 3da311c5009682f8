// The findings about calls and about a pair's time, each with its cure applied.
import { sleep } from '@sangam/base';
import { count, tumbling } from 'sangam';
import { expect, test } from 'vitest';
import { T0 } from '../../packages/diagnosis/test-support/scene.ts';
import { argumentsIn, trial } from './trial.ts';

const file = (records) => ({ partitions: [records], file: true });
const rows = Array.from({ length: 100 }, (_, id) => ({ id, at: T0 + id }));

/** `answer` is given a record, and a function that waits. */
const calling = (answer, options, seconds) =>
  trial({
    left: { partitions: [rows] },
    right: file([]),
    match: (left, _, clock) => left.mapAsync((row) => answer(row, (ms) => sleep(clock, ms)), options),
    isCalling: true,
    seconds,
  });

test('slow-calls: the concurrency', async () => {
  const slow = ({ id }, wait) => wait(1000).then(() => id);
  const before = await calling(slow, { concurrency: 3 }, 11);
  const { level, operator, cause, cure } = before.finding('slow-calls');
  expect([before.rows.length, level, operator]).toEqual([33, 'warning', 'match']);
  expect(cause).toMatch(/take 1(\.0)? ?s on average/);
  const after = await calling(slow, { concurrency: Number(/concurrency: (\d+)/.exec(cure)[1]) }, 11);
  expect([after.rows.length, after.warnings]).toEqual([100, []]);
});

test('slow-calls: timeout and onError, for one call that hangs', async () => {
  const hanging = ({ id }) => (id === 3 ? new Promise(() => {}) : id);
  const before = await calling(hanging, {}, 6);
  expect([before.rows.length, before.warnings]).toEqual([3, ['slow-calls']]);
  expect(before.finding('slow-calls').cure).toContain('lower timeout and retries, and set onError');
  const after = await calling(hanging, { timeout: '1s', retries: 0, onError: () => null }, 6);
  expect([after.rows.length, after.warnings]).toEqual([100, ['failing-calls']]);
  expect(after.finding('failing-calls').cause).toContain(
    '1 of 100 calls failed, 1 by timing out. onError stood in for 1 record.',
  );
});

test('failing-calls: the timeout, or the retries', async () => {
  const slow = ({ id }, wait) => wait(500).then(() => id);
  const tries = new Map();
  const flaky = ({ id }) => {
    tries.set(id, (tries.get(id) ?? 0) + 1);
    if (id < 5 && tries.get(id) === 1) throw new Error('Status 503.');
    return id;
  };
  for (const [answer, given, cure, cured] of [
    [slow, { timeout: 250 }, 'Raise timeout', { timeout: '1s' }],
    [flaky, {}, 'raise retries', { retries: 1 }],
  ]) {
    const options = { retries: 0, onError: () => null, ...given };
    const before = await calling(answer, options, 2);
    expect(before.rows).toContain(null);
    expect(before.finding('failing-calls')).toMatchObject({ level: 'warning', cure: expect.stringContaining(cure) });
    tries.clear();
    const after = await calling(answer, { ...options, ...cured }, 2);
    expect([after.rows, after.warnings]).toEqual([rows.map(({ id }) => id), []]);
  }
});

test.each([
  ['left', ['0s', '1m']],
  ['right', ['-1m', '0s']],
])('pair-time: timestampFrom after a %s join', async (kind, bounds) => {
  const shown = file(['a', 'b'].map((id) => ({ id, at: T0 + 50_000 })));
  const clicked = file([{ id: 'a', at: T0 + 65_000 }]);
  const perMinute = (choose) =>
    trial({
      ...(kind === 'left' ? { left: shown, right: clicked } : { left: clicked, right: shown }),
      match: (...sides) => {
        const [left, right] = sides.slice(0, 2).map((side) => side.keyBy(({ id }) => id));
        return choose(left.intervalJoin(right, kind).between(...bounds))
          .apply((left, right) => left !== null && right !== null)
          .keyBy(() => 'all')
          .window(tumbling('1m'))
          .aggregate({ shown: count(), clicked: count(Boolean) });
      },
    });
  const rates = ({ rows }) => rows.map(({ shown, clicked }) => clicked / shown);
  const before = await perMinute((join) => join);
  expect(rates(before)).toEqual([0, 1]);
  const after = await perMinute((join) =>
    join.timestampFrom(...argumentsIn(before.finding('pair-time').cure, 'timestampFrom')),
  );
  expect(rates(after)).toEqual([0.5]);
  expect(() => after.finding('pair-time')).toThrow();
});
