const END_OF_TIME = Number.MAX_SAFE_INTEGER;

const whole = new Intl.NumberFormat('en', { maximumFractionDigits: 0 });
const short = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });

export const integer = (value: number): string => whole.format(value);
export const compact = (value: number): string => short.format(Math.round(value * 100) / 100);
export const perSecond = (value: number): string => `${compact(value)}/s`;
export const percent = (share: number): string => `${Math.round(share * 100)}%`;

export function bytes(value: number): string {
  const power = Math.min(4, Math.floor(Math.log2(Math.max(1, value)) / 10));
  return `${(value / 1024 ** power).toFixed(power === 0 ? 0 : 1)} ${['B', 'KB', 'MB', 'GB', 'TB'][power]}`;
}

export function duration(ms: number): string {
  const seconds = Math.abs(ms) / 1000;
  const inUnits = (size: number, unit: string): string => `${Number((ms / 1000 / size).toFixed(1))}${unit}`;
  if (seconds > 0 && seconds < 1) return `${Math.round(ms)}ms`;
  if (seconds < 60) return inUnits(1, 's');
  if (seconds < 3600) return inUnits(60, 'm');
  return seconds < 86_400 ? inUnits(3600, 'h') : inUnits(86_400, 'd');
}

export function since(time: number, now: number): string {
  return duration(Math.max(0, Math.round((now - time) / 1000) * 1000));
}

export const ago = (time: number, now: number): string => `${since(time, now)} ago`;

/** In UTC, like every time that Sangam shows. */
export function dateTime(time: number): string {
  const date = new Date(time);
  return Number.isNaN(date.getTime()) ? 'out of range' : date.toISOString().slice(0, -5).replace('T', ' ');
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
