import { count, fromElements, max, session, sum, tumbling } from 'sangam';
import { describe, expect, it } from 'vitest';
import { event, start } from '../semantics/harness.ts';

// A restart builds the job again, so a test changes it by changing what the description reads.
const keyed = (job) => job.source('in', fromElements([]), { timestamp: (e) => e.ts }).keyBy((e) => e.key);
const time = ({ ts }) => ts;

describe.each([
  ['tumbling', tumbling(10)],
  ['calendar', tumbling(10, { timeZone: 'Europe/Paris' })],
  ['session', session(8)],
])('a changed aggregate over %s windows', (_, windows) => {
  it('keeps its state when its fields change places, and refuses other fields', async () => {
    let fields = { rows: count(), total: sum(time) };
    const { test, values } = await start((job) => keyed(job).window(windows).aggregate(fields).print('rows'));
    await test.push('in', event('a', 2), event('b', 2));
    fields = { total: sum(time), rows: count() };
    await test.restart();
    await test.watermark('in', 9);
    expect(values().map(({ rows, total }) => [rows, total])).toEqual([[2, 4]]);
    fields = { total: sum(time), rows: count(), high: max(time) };
    await expect(test.restart()).rejects.toThrow(/has changed: it was "aggregate \(rows: count, total: sum\)/);
  });

  it('fires open windows again under a longer lateness, and never one that was closed', async () => {
    let lateness = 5;
    const { test, values } = await start((job) => {
      const rows = keyed(job)
        .window(windows)
        .allowedLateness(lateness)
        .aggregate({ total: sum(time) });
      rows.map(({ total }) => total).print('rows');
      rows.late().map(time).print('late');
    });
    await test.push('in', event('a', 2), event('b', 12));
    await test.watermark('in', 20);
    lateness = 50;
    await test.restart({ parallelism: 2 });
    await test.watermark('in', 22);
    await test.push('in', event('c', 1));
    await test.push('in', event('d', 12));
    await test.end();
    expect([values(), values('late')]).toEqual([[2, 12, 24], [1]]);
  });
});

it('takes up early rows, and drops them again', async () => {
  let every = null;
  const { test, values } = await start((job) => {
    const windowed = keyed(job).window(tumbling(10));
    (every === null ? windowed : windowed.emitEvery(every)).aggregate({ rows: count() }).print('rows');
  });
  await test.push('in', event('a', 2));
  every = '1s';
  await test.restart();
  await test.push('in', event('b', 3));
  await test.advanceProcessingTime('1s');
  await test.push('in', event('c', 3));
  every = null;
  await test.restart();
  await test.advanceProcessingTime('5s');
  await test.end();
  expect(values().map(({ rows, window }) => [rows, window.isEarly])).toEqual([
    [2, true],
    [3, undefined],
  ]);
});

it('refuses another time zone', async () => {
  let timeZone = 'Europe/Paris';
  const { test } = await start((job) =>
    keyed(job).window(tumbling('1d', { timeZone })).aggregate({ rows: count() }).print('rows'),
  );
  await test.push('in', event('a', 2));
  timeZone = 'Asia/Tokyo';
  await expect(test.restart()).rejects.toThrow(/has changed: .*Europe\/Paris.*Asia\/Tokyo/s);
});

it('judges duplicates by a changed limit', async () => {
  let within = 5;
  const { test, values } = await start((job) => keyed(job).distinct({ within }).map(time).print('rows'));
  await test.push('in', event('a', 10));
  within = 20;
  await test.restart({ parallelism: 2 });
  await test.watermark('in', 25);
  await test.push('in', event('b', 30), event('c', 31));
  within = 1;
  await test.restart();
  await test.push('in', event('d', 32), event('e', 33));
  expect(values()).toEqual([10, 31, 33]);
});
