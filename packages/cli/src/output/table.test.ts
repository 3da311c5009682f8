import { expect, it } from 'vitest';
import { table } from './table.ts';
import { safeText } from './text.ts';

it('sets numbers to the right, and allows for wide characters', () => {
  expect(
    table(
      ['NAME', 'ROWS'],
      [
        ['注文', 1_234_567],
        ['e\u0301', null],
        ['a', 5],
      ],
    ).split('\n'),
  ).toEqual(['NAME       ROWS', '注文  1,234,567', 'e\u0301', 'a             5']);
});

it('shows control characters instead of sending them to the terminal', () => {
  expect(table([], [['a\x1b[2J\nb\x9b\u202e']])).toBe('a\\u001b[2J\\nb\\u009b\\u202e');
  expect(safeText('one\r\n\ttwo\x07')).toBe('one\\u000d\n\ttwo\\u0007');
});
