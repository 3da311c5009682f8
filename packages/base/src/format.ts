// How counts, sizes, durations and times read: in the command's output, in findings and in the browser.

import { outOfRange } from './invariant.ts';

/** Largest first. */
const TIME_UNITS = [
  { suffix: 'd', ms: 86_400_000 },
  { suffix: 'h', ms: 3_600_000 },
  { suffix: 'm', ms: 60_000 },
  { suffix: 's', ms: 1000 },
  { suffix: 'ms', ms: 1 },
] as const;

/** By hand, because the first use of `Intl` costs a short run tens of milliseconds. */
export function formatCount(count: number): string {
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${Math.round(count) === 1 ? '' : 's'}`;
}

/** A configured time, exactly, in the largest unit that divides it. */
export function formatSetting(ms: number): string {
  const unit = TIME_UNITS.find((candidate) => ms % candidate.ms === 0) ?? { suffix: 'ms', ms: 1 };
  return ms === 0 ? '0s' : `${ms / unit.ms}${unit.suffix}`;
}

/** A measured length of time, without its sign, rounded to its two largest units: `1h 30m`. */
export function formatDuration(ms: number): string {
  const length = Math.round(Math.abs(ms));
  if (length > 0 && length < 1000) return `${length}ms`;
  if (length < 10_000) return `${Number((length / 1000).toFixed(1))}s`;
  const stepMs = (TIME_UNITS[TIME_UNITS.findIndex((unit) => length >= unit.ms) + 1] ?? outOfRange()).ms;
  const rounded = Math.round(length / Math.max(1000, stepMs)) * Math.max(1000, stepMs);
  return TIME_UNITS.flatMap((unit, index) => {
    const amount = Math.floor((rounded % (TIME_UNITS[index - 1]?.ms ?? Infinity)) / unit.ms);
    return amount > 0 ? `${amount}${unit.suffix}` : [];
  }).join(' ');
}

/** An exact duration as it is written in a job: `'90s'`. */
export function durationLiteral(ms: number): string {
  return `'${formatSetting(ms)}'`;
}

/** Rounds away from zero to a duration that someone would write, adding at most a half. */
export function roundOutDuration(ms: number): number {
  const step = TIME_UNITS.find((unit) => Math.abs(ms) >= 2 * unit.ms)?.ms ?? 1;
  return Math.sign(ms) * Math.ceil(Math.abs(ms) / step) * step;
}

/** In UTC. A time that no date can hold stays a number, unless other words are given for it. */
export function formatTime(timeMs: number, beyondDates = String(timeMs)): string {
  const date = new Date(timeMs);
  return Number.isNaN(date.getTime()) ? beyondDates : date.toISOString().replace('.000Z', 'Z');
}

export function formatBytes(bytes: number): string {
  const units = ['B', 'KB', 'MB', 'GB', 'TB'];
  const power = Math.min(units.length - 1, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  return `${(bytes / 1024 ** power).toFixed(power === 0 ? 0 : 1)} ${units[power]}`;
}

export function formatPercent(share: number): string {
  return `${Math.round(share * 100)}%`;
}
