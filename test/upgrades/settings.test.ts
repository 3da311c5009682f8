import fc from 'fast-check';
import { defineJob, fromElements, session, tumbling } from 'sangam';
import { testJob } from 'sangam/testing';
import { describe, expect, it } from 'vitest';
import { event, start } from '../semantics/harness.ts';

// A restart builds the job again, so a test changes it by changing what the description reads.
const keyed = (job, name) => job.source(name, fromElements([]), { timestamp: (e) => e.ts }).keyBy((e) => e.key);
const pair = (l, r) => `${l?.id ?? '-'} ${r?.id ?? '-'}`;

const intervalJoin = (now) => (job) =>
  keyed(job, 'left')
    .intervalJoin(keyed(job, 'right'), now.kind)
    .between(...now.bounds)
    .apply(pair)
    .print('rows');

async function advance(test, time) {
  await test.watermark('left', time);
  await test.watermark('right', time);
}

describe('an interval join whose bounds change', () => {
  it('keeps its rows, and pairs those that only the wider bounds take in', async () => {
    const now = { kind: 'left', bounds: [0, 15] };
    const { test, values } = await start(intervalJoin(now));
    await test.push('left', event('gone', 0, 'a'), event('waits', 10, 'b'), event('both', 10, 'c'));
    await test.push('right', event('early', 28, 'c'));
    await advance(test, 16);
    now.bounds = [0, 20];
    await test.restart();
    await test.push('right', event('missed', 18, 'a'), event('paid', 29, 'b'));
    await test.end();
    expect(values()).toEqual(['gone -', 'both early', 'waits paid']);
  });

  it('refuses to make a side outer, and lets one stop being so', async () => {
    const now = { kind: 'full', bounds: [0, 15] };
    const { test, values } = await start(intervalJoin(now));
    await test.push('left', event('l', 10, 'a'));
    await test.push('right', event('r', 12, 'b'));
    now.kind = 'right';
    await test.restart();
    await advance(test, 100);
    expect(values()).toEqual(['- r']);
    now.kind = 'left';
    await expect(test.restart()).rejects.toThrow(/has changed: it was "right interval join/);
  });

  it('carries over more rows than fit in memory', async () => {
    const now = { kind: 'full', bounds: [0, 15] };
    const { test, values } = await start(intervalJoin(now), { stateMemory: '64kb' });
    const numbers = Array.from({ length: 3000 }, (_, n) => n);
    await test.push('left', ...numbers.map((n) => event(`l${n}`, 0, n)));
    await test.push('right', ...numbers.map((n) => event(`r${n}`, [10, 18, 30][n % 3], n)));
    now.bounds = [12, 20];
    await test.restart({ parallelism: 2 });
    await test.end();
    const expected = numbers.flatMap((n) => (n % 3 < 2 ? `l${n} r${n}` : [`l${n} -`, `- r${n}`]));
    expect(values().sort()).toEqual(expected.sort());
  });

  it('gives each pair once, and each outer row either matched or once unmatched, through any changes', async () => {
    const bounds = fc
      .tuple(fc.integer({ min: -8, max: 6 }), fc.nat(10))
      .map(([lower, width]) => [lower, lower + width]);
    const row = fc.record({ side: fc.constantFrom('left', 'right'), ahead: fc.nat(14), key: fc.nat(1) });
    const stage = fc.record({
      bounds: fc.oneof(bounds, fc.constant([-6, 10])),
      rows: fc.array(row, { minLength: 2, maxLength: 8 }),
      passes: fc.nat(6),
      parallelism: fc.integer({ min: 1, max: 2 }),
    });
    const kinds = fc.constantFrom('inner', 'left', 'right', 'full', 'full');
    const property = fc.asyncProperty(kinds, fc.array(stage, { minLength: 3, maxLength: 5 }), async (kind, stages) => {
      const now = { kind, bounds: stages[0].bounds };
      const test = await testJob(defineJob('changing', intervalJoin(now)));
      const all = [];
      const pairs = new Set();
      let live = [];
      let watermark = 0;
      for (const { bounds, rows, passes, parallelism } of stages) {
        now.bounds = bounds;
        await test.restart({ parallelism });
        for (const { side, ahead, key } of rows) {
          const record = { ...event(`${side}${all.length}`, watermark + ahead, key), side };
          all.push(record);
          live.push(record);
          await test.push(side, record);
        }
        const [lower, upper] = bounds;
        for (const l of live.filter(({ side }) => side === 'left')) {
          for (const r of live.filter(({ side, key }) => side === 'right' && key === l.key)) {
            if (r.ts - l.ts >= lower && r.ts - l.ts <= upper) pairs.add(pair(l, r));
          }
        }
        watermark += passes;
        await advance(test, watermark);
        live = live.filter(({ side, ts }) => ts + (side === 'left' ? upper : -lower) >= watermark);
      }
      await test.end();
      const given = test.output('rows').map(({ value }) => value);
      await test.close();
      const matched = new Set([...pairs].flatMap((text) => text.split(' ')));
      const alone = all
        .filter(({ id, side }) => !matched.has(id) && (kind === 'full' || kind === side))
        .map((record) => (record.side === 'left' ? pair(record, null) : pair(null, record)));
      expect(given.sort()).toEqual([...pairs, ...alone].sort());
    });
    await fc.assert(property, { seed: 12, numRuns: 30, endOnFailure: true });
  });
});

describe('an interval join whose choices change', () => {
  const choosing = (now) => (job) =>
    now
      .choose(keyed(job, 'left').intervalJoin(keyed(job, 'right')).between(0, now.upper))
      .apply(pair)
      .print('rows');

  it.each([
    ['every match', (join) => join],
    ['the first match', (join) => join.firstMatch()],
  ])('keeps its rows for %s when pairs get another time', async (_, choose) => {
    const now = { upper: 15, choose };
    const { test } = await start(choosing(now));
    await test.push('left', event('done', 1, 'a'), event('waits', 2, 'b'));
    await test.push('right', event('r', 5, 'a'));
    await advance(test, 6);
    now.choose = (join) => choose(join).timestampFrom('left');
    await test.restart({ parallelism: 2 });
    await test.push('right', event('s', 9, 'b'));
    await test.end();
    expect(test.output('rows')).toEqual([
      { value: 'done r', timestamp: 5 },
      { value: 'waits s', timestamp: 2 },
    ]);
  });

  it.each([
    ['to take up firstMatch', (join) => join, { choose: (join) => join.firstMatch() }],
    ['to drop firstMatch', (join) => join.firstMatch(), { choose: (join) => join }],
    ['other bounds for firstMatch', (join) => join.firstMatch(), { upper: 20 }],
  ])('refuses %s', async (_, choose, change) => {
    const now = { upper: 15, choose };
    const { test } = await start(choosing(now));
    Object.assign(now, change);
    await expect(test.restart()).rejects.toThrow(/has changed: .*first match/);
  });
});

it('keeps the versions of an as-of join whose limit changes', async () => {
  let within = 5;
  const { test, values } = await start((job) =>
    keyed(job, 'left').asOfJoin(keyed(job, 'right'), 'left').within(within).apply(pair).print('rows'),
  );
  await test.push('right', event('rate', 10));
  await advance(test, 12);
  within = 20;
  await test.restart();
  await test.push('left', event('wide', 25), event('narrow', 27));
  await advance(test, 26);
  within = 5;
  await test.restart();
  await test.end();
  expect(values()).toEqual(['wide rate', 'narrow -']);
});

describe.each([
  ['tumbling', tumbling(10)],
  ['session', session(8)],
])('a %s window whose lateness changes', (_, assigner) => {
  it('fires open windows again, and never one that was closed', async () => {
    let lateness = 5;
    const { test, values } = await start((job) => {
      const windows = keyed(job, 'in')
        .window(assigner)
        .allowedLateness(lateness)
        .apply((records) => records.map(({ id }) => id).join(''));
      windows.print('rows');
      windows
        .late()
        .map(({ id }) => id)
        .print('late');
    });
    await test.push('in', event('a', 2), event('b', 12));
    await test.watermark('in', 20);
    lateness = 50;
    await test.restart();
    await test.restart({ parallelism: 2 });
    await test.watermark('in', 40);
    await test.push('in', event('c', 2));
    await test.push('in', event('d', 12));
    lateness = 0;
    await test.restart();
    await test.push('in', event('e', 2));
    await test.end();
    expect([values(), values('late')]).toEqual([
      ['a', 'b', 'bd'],
      ['c', 'e'],
    ]);
  });
});

it('gives only new records a changed session gap', async () => {
  let gap = 5;
  const { test, values } = await start((job) =>
    keyed(job, 'in')
      .window(session(gap))
      .apply((records, { window }) => `${records.length} until ${window.end}`)
      .print('rows'),
  );
  await test.push('in', event('a', 0), event('b', 10));
  gap = 20;
  await test.restart();
  await test.push('in', event('c', 12));
  await test.end();
  expect(values()).toEqual(['1 until 5', '2 until 32']);
});
