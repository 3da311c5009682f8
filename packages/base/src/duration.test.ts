import { describe, expect, it } from 'vitest';
import { parseDuration } from './duration.ts';

describe('parseDuration', () => {
  it.each([
    [0, 0],
    [-0, 0],
    [-5, -5],
    ['0', 0],
    ['-0s', 0],
    ['250ms', 250],
    ['-2s', -2000],
    ['+2s', 2000],
    ['1.1s', 1100],
    ['15m', 900_000],
    [' 1 h ', 3_600_000],
    ['1h30m', 5_400_000],
    ['-1m 1ms', -60_001],
    ['7d', 604_800_000],
  ])('reads %j as %d ms', (given, ms) => {
    expect(parseDuration(given, 'It')).toBe(ms);
  });

  it.each([
    ['5'],
    [''],
    ['s'],
    ['5 minutes'],
    ['1M'],
    ['1e3ms'],
    ['--1s'],
    ['9999999999999d'],
    [NaN],
    [Infinity],
    [null],
    [5n],
    [{}],
  ])('refuses %s, and shows what is wanted', (given) => {
    expect(() => parseDuration(given, 'The gap')).toThrow(/^The gap must be a duration such as '250ms'.* but it is /);
  });

  it.each([[0.5], ['0.5ms'], ['1.0005s']])('refuses %j rather than round it', (given) => {
    expect(() => parseDuration(given, 'The gap')).toThrow('a whole number of milliseconds');
  });
});
