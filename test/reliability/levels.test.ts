import { expect, it } from 'vitest';
import { judgeLevel } from './levels.ts';

const isLevel = (at: (time: number) => number, length = 90) =>
  judgeLevel(
    Array.from({ length }, (_, time) => at(time)),
    2,
  ).isLevel;

it('passes warm-up, a sawtooth and a lone spike', () => {
  expect(isLevel((time) => Math.min(time, 25) * 10)).toBe(true);
  expect(isLevel((time) => 100 + (time % 7) * 30)).toBe(true);
  expect(isLevel((time) => (time === 80 ? 9000 : 100))).toBe(true);
});

it('fails steady growth, growth that starts late, and a series too short to judge', () => {
  expect(isLevel((time) => 100 + time)).toBe(false);
  expect(isLevel((time) => 100 + Math.max(0, time - 55) * 3)).toBe(false);
  expect(isLevel(() => 100, 2)).toBe(false);
});
