import { count, countDistinct, fromElements, session, sliding, sum, tumbling } from 'sangam';
import { expect, it } from 'vitest';
import { start } from './harness.ts';

const source = (job) => job.source('in', fromElements([]), { timestamp: ({ ts }) => ts });
const range = (length) => Array.from({ length }, (_, n) => n);

it.each([
  ['tumbling', tumbling(1000)],
  ['sliding', sliding(600, 3)],
  ['session', session(50)],
])('keeps large accumulators of %s windows through many restores, beyond memory', async (_, windows) => {
  const { test, values } = await start(
    (job) =>
      source(job)
        .keyBy(({ key }) => key)
        .window(windows)
        .aggregate({ users: countDistinct(({ user }) => user), total: sum(({ ts }) => ts) })
        .print('rows'),
    { stateMemory: '64kb' },
  );
  const events = range(6000).map((n) => ({ key: n % 4, ts: (n * 7) % 500, user: `user ${(n * 13) % 4001}` }));
  // Small steps between restores leave patches on top of patches.
  for (const [step, from] of [0, 5000, 5010, 5020, 5500].entries()) {
    await test.push('in', ...events.slice(from, [5000, 5010, 5020, 5500, 6000][step]));
    await test.restart({ parallelism: 1 + (step % 3) });
  }
  await test.end();
  const rows = values();
  expect(rows.length).toBeGreaterThanOrEqual(4);
  for (const { key, window, users, total } of rows) {
    const own = events.filter((event) => event.key === key && event.ts >= window.start && event.ts < window.end);
    expect([users, total]).toEqual([new Set(own.map(({ user }) => user)).size, own.reduce((t, { ts }) => t + ts, 0)]);
  }
  const windowsOfRecord = windows.windows.sizeMs === 600 ? 200 : 1;
  expect(rows.reduce((all, { total }) => all + total, 0)).toBe(
    windowsOfRecord * events.reduce((all, { ts }) => all + ts, 0),
  );
});

it('fails on more distinct values than a key may hold, and counts them in two steps', async () => {
  const day = tumbling('1d');
  const run = async (describe) => {
    const { test, values } = await start((job) => describe(source(job)).print('rows'), { stateMemory: '32mb' });
    for (const part of range(3)) {
      await test.push('in', ...range(1500).map((n) => ({ ts: 0, page: 'home', user: `${part} ${n}`.padEnd(5000) })));
    }
    await test.end();
    return values().map(({ users }) => users);
  };
  const direct = (views) =>
    views
      .keyBy(({ page }) => page)
      .window(day)
      .aggregate({ users: countDistinct(({ user }) => user) });
  await expect(run(direct)).rejects.toThrow(/the state of the key 'home' passed 16 MB/);
  const inTwoSteps = (views) =>
    views
      .keyBy(({ page, user }) => [page, user])
      .window(day)
      .aggregate({ views: count() })
      .keyBy(({ key }) => key[0])
      .window(day)
      .aggregate({ users: count() });
  expect(await run(inTwoSteps)).toEqual([4500]);
});

it('takes a key of the greatest length', async () => {
  const key = 'k'.repeat(65_500);
  const { test, values } = await start((job) =>
    source(job)
      .keyBy(() => key)
      .window(sliding(4, 2))
      .aggregate({ rows: count() })
      .print('rows'),
  );
  await test.push('in', { ts: 1 });
  await test.restart();
  await test.end();
  expect(values().map((row) => [row.key === key, row.rows])).toEqual([
    [true, 1],
    [true, 1],
  ]);
});
