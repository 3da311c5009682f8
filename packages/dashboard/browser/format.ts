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
  if (ms < 0) return `-${duration(-ms)}`;
  if (ms > 0 && ms < 1000) return `${Math.round(ms)}ms`;
  if (ms < 60_000) return `${Number((ms / 1000).toFixed(2))}s`;
  const seconds = Math.floor(ms / 1000);
  const amounts = { d: seconds / 86_400, h: (seconds / 3600) % 24, m: (seconds / 60) % 60, s: seconds % 60 };
  const parts = Object.entries(amounts).flatMap(([unit, amount]) => (amount < 1 ? [] : `${Math.floor(amount)}${unit}`));
  return parts.slice(0, 2).join(' ');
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
