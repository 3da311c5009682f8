import { expect, test } from 'vitest';
import { instant, list, oneLine } from './wording.ts';

test('lists, messages and times read well', () => {
  expect([list(['a']), list(['a', 'b', 'c']), list([...'abcdef'])]).toEqual(['a', 'a, b and c', 'a, b, c and 3 more']);
  expect(oneLine('It threw\n  at job.ts:5:1\n  5 | code')).toBe('It threw at job.ts:5:1');
  expect(instant(9e15)).toBe('9000000000000000 ms after 1970');
});
