import { parseDuration } from '@sangam/base';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { instant, list, literal, oneLine, roundOut, span } from './wording.ts';

test('a suggested duration can be pasted into a job, and covers what was measured', () => {
  fc.assert(
    fc.property(fc.integer({ min: -1e10, max: 1e10 }), (ms) => {
      const parsed = parseDuration(literal(roundOut(ms)).slice(1, -1), 'It');
      expect(Math.sign(parsed)).toBe(Math.sign(ms));
      expect(Math.abs(parsed)).toBeGreaterThanOrEqual(Math.abs(ms));
      expect(Math.abs(parsed)).toBeLessThanOrEqual(1.5 * Math.abs(ms));
    }),
    { seed: 1 },
  );
});

test('spans, lists and times read well', () => {
  expect([0, 250, 2500, 42_400, 90_000, 3_600_000, -93_600_000].map(span).join()).toBe(
    '0s,250ms,2.5s,42s,1m 30s,1h,1d 2h',
  );
  expect([list(['a']), list(['a', 'b', 'c']), list([...'abcdef'])]).toEqual(['a', 'a, b and c', 'a, b, c and 3 more']);
  expect([59_900, 17_999_900].map(span)).toEqual(['1m', '5h']);
  expect(oneLine('It threw\n  at job.ts:5:1\n  5 | code')).toBe('It threw at job.ts:5:1');
  expect(instant(9e15)).toBe('9000000000000000 ms after 1970');
});
