import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseDuration } from './duration.ts';
import { durationLiteral, formatBytes, formatDuration, formatSetting, formatTime, roundOutDuration } from './format.ts';

test('a suggested duration can be pasted into a job, and covers what was measured', () => {
  fc.assert(
    fc.property(fc.integer({ min: -1e10, max: 1e10 }), (ms) => {
      const parsed = parseDuration(durationLiteral(roundOutDuration(ms)).slice(1, -1), 'It');
      expect(Math.sign(parsed)).toBe(Math.sign(ms));
      expect(Math.abs(parsed)).toBeGreaterThanOrEqual(Math.abs(ms));
      expect(Math.abs(parsed)).toBeLessThanOrEqual(1.5 * Math.abs(ms));
    }),
    { seed: 1 },
  );
});

test('measured lengths of time are rounded', () => {
  expect([0, 250, 2500, 42_400, 90_000, 3_600_000, -93_600_000].map(formatDuration).join()).toBe(
    '0s,250ms,2.5s,42s,1m 30s,1h,1d 2h',
  );
  expect([59_900, 17_999_900].map(formatDuration)).toEqual(['1m', '5h']);
});

test('settings, sizes and times read well', () => {
  expect([0, -900_000, 1500].map(formatSetting)).toEqual(['0s', '-15m', '1500ms']);
  expect([0, 1023, 1536].map(formatBytes)).toEqual(['0 B', '1023 B', '1.5 KB']);
  expect([0, 1500, 9e15].map((time) => formatTime(time))).toEqual([
    '1970-01-01T00:00:00Z',
    '1970-01-01T00:00:01.500Z',
    '9000000000000000',
  ]);
});
