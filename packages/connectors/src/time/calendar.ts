import { DAY_MS } from '@sangam/base';

const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
const DAYS_BEFORE_1970 = 719_162;

/** Counts a wall-clock time as if it were UTC. Gives NaN for one that no calendar or clock shows. */
export function wallClockMs(
  year: number,
  month: number,
  day: number,
  hour: number,
  minute: number,
  second: number,
  milli: number,
): number {
  const leapDay = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 1 : 0;
  const monthStart = (DAYS_BEFORE_MONTH[month - 1] ?? Number.NaN) + (month > 2 ? leapDay : 0);
  const monthEnd = (DAYS_BEFORE_MONTH[month] ?? Number.NaN) + (month > 1 ? leapDay : 0);
  // Epoch time has no leap seconds, so one counts as the second before it.
  const seconds = hour * 3600 + minute * 60 + (second === 60 && minute === 59 ? 59 : second);
  const timeMs = seconds * 1000 + milli;
  const exists = day >= 1 && day <= monthEnd - monthStart && minute < 60 && second < (minute === 59 ? 61 : 60);
  // 24:00 is the end of a day in ISO 8601.
  if (!exists || timeMs > DAY_MS) return Number.NaN;
  const past = year - 1;
  const daysBeforeYear = past * 365 + Math.floor(past / 4) - Math.floor(past / 100) + Math.floor(past / 400);
  return (daysBeforeYear - DAYS_BEFORE_1970 + monthStart + day - 1) * DAY_MS + timeMs;
}
