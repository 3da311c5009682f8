import { readFileSync } from 'node:fs';
import { END_OF_TIME, findingSchema } from '@sangam/protocol';
import fc from 'fast-check';
import { session, sliding } from 'sangam';
import { expect, test } from 'vitest';
import { inWindows, keys, NOW, Scene, T0, within } from '../test-support/scene.ts';
import { RULES } from './diagnose.ts';

test('the manual lists every finding and no other', () => {
  const manual = readFileSync(new URL('../../../docs/reference/findings.md', import.meta.url), 'utf8');
  const listed = Array.from(manual.matchAll(/^\| `([a-z-]+)` \|/gm), ([, code]) => code);
  expect(listed.sort()).toEqual(RULES.map(({ code }) => code).sort());
});

// The monitor runs in the job manager, so a rule that threw would take the cluster down.
test('any figures give whole sentences', () => {
  const time = fc.constantFrom(null, -1, 0, T0 / 1000, T0, T0 + 600_000, NOW * 1000, END_OF_TIME);
  const amount = fc.constantFrom(0, 1, 50_000);
  const splits = fc.array(
    fc.record({
      watermark: time,
      idle: fc.boolean(),
      advancedAt: fc.constantFrom(null, NOW, NOW - 400_000),
      status: fc.constantFrom('reading', 'caught-up', 'paused', 'ended'),
    }),
    { maxLength: 2 },
  );
  const times = fc.record({ lowestTimestamp: time, highestTimestamp: time, maxDisorderMs: amount });
  const input = fc.record({
    records: amount,
    bufferedRows: amount,
    late: amount,
    watermark: time,
    keySample: fc.tuple(fc.subarray([1, 2, 3, 'a', '']), time).map(([values, at]) => keys(values, at)),
  });
  const join = fc.constantFrom(
    inWindows(),
    inWindows(session('1s')),
    inWindows(sliding('1s', '7s')),
    within('-1s', '5s', 'full'),
  );
  const options = fc.constantFrom({}, { idleAfter: '1s' }, { idleAfter: '1s', followClock: true });
  const state = fc.constantFrom('running', 'running', 'finished', 'failed');
  const seen = new Set();
  fc.assert(
    fc.property(fc.record({ join, options, state, a: splits, b: splits, times, left: input, right: input }), (it) => {
      const scene = new Scene(it.join, it.options).source('orders', it.a, it.times).source('payments', it.b);
      for (const finding of scene.inputs(it.left, it.right).with({ state: it.state }).findings()) {
        seen.add(findingSchema.parse(finding).code);
        expect(`${finding.cause} ${finding.cure}`).not.toMatch(/NaN|undefined|Infinity|false| {2}| [.,]/);
      }
    }),
    { seed: 1, numRuns: 500 },
  );
  expect(seen.size).toBeGreaterThan(10);
});
