import { fromElements, session, tumbling } from 'sangam';
import { expect, it } from 'vitest';
import { event, start } from './harness.ts';

const key = (e) => e.key;
const windowed = (assigner) => (left, right) => left.join(right, 'left').where(key).equalTo(key).window(assigner);

it.each([
  ['an interval join', (left, right) => left.keyBy(key).intervalJoin(right.keyBy(key), 'left').between(-5, 5)],
  ['an as-of join', (left, right) => left.keyBy(key).asOfJoin(right.keyBy(key), 'left')],
  ['a window join', windowed(tumbling(10))],
  ['a session join', windowed(session(10))],
])('a key with a null part matches nothing in %s, also after a restore', async (_, join) => {
  const { test, values } = await start((job) => {
    const [left, right] = ['left', 'right'].map((name) =>
      job.source(name, fromElements([]), { timestamp: (e) => e.ts }),
    );
    join(left, right)
      .apply((l, r, ctx) => [l.id, r?.id ?? null, ctx.key])
      .print('rows');
  });
  const keys = [
    ['a', 1],
    ['a', null],
    [undefined, 1n],
    ['a', Number.NaN],
  ];
  await test.push('left', ...keys.map((key, n) => event(`l${n}`, 1, key)));
  await test.restart({ parallelism: 2 });
  await test.push('right', ...keys.map((key, n) => event(`r${n}`, 1, key)));
  await test.end();
  expect(values().sort()).toEqual(keys.map((key, n) => [`l${n}`, n === 0 ? 'r0' : null, key]));
});

it('refuses such a key outside a join', async () => {
  const { test } = await start((job) =>
    job
      .source('in', fromElements([]))
      .keyBy(key)
      .process(() => {})
      .print(),
  );
  await expect(test.push('in', event('a', 1, ['a', null]))).rejects.toThrow('the value null in it');
});
