import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readNumber } from './number-text.ts';

it.each([
  ['en-US', '.'],
  ['en-IN', '.'],
  ['de-CH', '.'],
  ['de-DE', ','],
  ['fr-FR', ','],
  ['sv-SE', ','],
] as const)('reads numbers as %s writes them, and without the mark reads them right or not at all', (locale, mark) => {
  const format = new Intl.NumberFormat(locale, { maximumFractionDigits: 4 });
  fc.assert(
    fc.property(fc.integer(), fc.nat(4), (digits, places) => {
      const value = Number(`${digits}e-${places}`);
      const text = format.format(value);
      expect(readNumber(text, mark)).toBe(value);
      if (/^\D?[1-9]\d{0,2}[.,]\d{3}$/.test(text)) expect(() => readNumber(text, 'unknown')).toThrow('decimal');
      else expect(readNumber(text, 'unknown')).toBe(value);
    }),
    { seed: 1, numRuns: 300 },
  );
});

it.each(['', '-', '.', '1.2.3', '1,23,4', '12 34', '$5', '5%', '1e', '1e999', 'Infinity'])('refuses %j', (text) => {
  expect(() => readNumber(text, '.')).toThrow('is not a number');
});
