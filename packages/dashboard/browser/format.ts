import { formatDuration, formatTime } from '@sangam/base';

const END_OF_TIME = Number.MAX_SAFE_INTEGER;

const short = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });

export const compact = (value: number): string => short.format(Math.round(value * 100) / 100);
export const perSecond = (value: number): string => `${compact(value)}/s`;

export function since(time: number, now: number): string {
  return formatDuration(Math.max(0, Math.round((now - time) / 1000) * 1000));
}

export const ago = (time: number, now: number): string => `${since(time, now)} ago`;

/** In UTC, like every time that Sangam shows. */
export function dateTime(time: number): string {
  return formatTime(time, 'out of range').replace(/T([\d:]+).*/, ' $1');
}

export const timeOfDay = (time: number): string => dateTime(time).slice(-8);

/** Null before the first watermark and after the last. */
export function finiteWatermark(time: number | null | undefined): number | null {
  return time === END_OF_TIME ? null : (time ?? null);
}

export function watermark(time: number | null): string {
  if (time === null) return 'none yet';
  return time === END_OF_TIME ? 'ended' : dateTime(time);
}
