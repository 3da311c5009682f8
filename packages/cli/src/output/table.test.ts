import { formatSetting } from '@sangam/base';
import { expect, it } from 'vitest';
import { table } from './table.ts';
import { safeText } from './text.ts';
import { formatBytes, formatElapsed } from './units.ts';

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

it('writes times and sizes for reading', () => {
  expect([999.7, 59_990, 61_000, 90_000_000].map(formatElapsed)).toEqual(['1.0s', '59.9s', '1m 1s', '1d 1h']);
  expect([0, -900_000, 1500].map(formatSetting)).toEqual(['0s', '-15m', '1500ms']);
  expect([0, 1023, 1536].map(formatBytes)).toEqual(['0 B', '1023 B', '1.5 KB']);
});
