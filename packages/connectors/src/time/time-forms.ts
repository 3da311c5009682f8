import { describeValue, readOffsetMs } from '@sangam/base';
import { wallClockMs } from './calendar.ts';
import type { Zone } from './zone.ts';
import { namedOffsetMs } from './zone-names.ts';

// A form is a regular expression whose groups are named year, month, day, hour, minute, second, fraction, half, offset.

const MONTHS = 'january february march april may june july august september october november december'.split(' ');

export const MONTH_NAME = '(?<month>[a-z]{3,9})\\.?';
export const HALF_DAY = '(?<half>[ap])\\.?m\\.?';
export const OFFSET = '(?<offset>(?:UTC|GMT)?[+-]\\d{1,2}(?::?\\d\\d){0,2}|Z|UT|[a-z]+(?:/[\\w+-]+){1,2}|[a-z]{3,4})';

const FRACTION = '(?:[.,](?<fraction>\\d+))?';
const CLOCK = `(?<hour>\\d{1,2})(?::(?<minute>\\d\\d)(?::(?<second>\\d\\d)${FRACTION})?)?(?:\\s*${HALF_DAY})?`;
/** A zone's name may follow an offset, as mail, java.time, Go and Date's toString write it. */
const ZONE = `(?:\\s*${OFFSET}(?:\\[[\\w/+:-]+\\]|\\s\\([^()]+\\)|\\s(?:[a-z]{3,4}|[+-]\\d{2,4}))?)?`;
const TIME = `(?:(?:T|,?\\s+(?:at\\s)?|:)${CLOCK}${ZONE})?`;
const WEEKDAY = '(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\\.?(?:,\\s*|\\s+))';
const DAY = '(?<day>\\d{1,2})(?:st|nd|rd|th)?';

/** The forms that can be read in only one way. */
export const PLAIN_FORMS = [
  `(?<year>\\d{4})(?<mark>[-/.])(?<month>\\d{1,2})\\k<mark>(?<day>\\d{1,2})${TIME}`,
  `(?<year>\\d{4})(?<month>\\d\\d)(?<day>\\d\\d)T(?<hour>\\d\\d)(?<minute>\\d\\d)(?:(?<second>\\d\\d)${FRACTION})?${ZONE}`,
  `${WEEKDAY}?${DAY}\\.?[\\s/-]${MONTH_NAME},?[\\s/-](?<year>\\d{4})${TIME}`,
  `${WEEKDAY}?${MONTH_NAME}\\s+${DAY},?\\s(?<year>\\d{4})${TIME}`,
  // Older mail and HTTP. Only after a weekday is it sure that the day comes first.
  `${WEEKDAY}${DAY}[\\s-]${MONTH_NAME}[\\s-](?<year>\\d\\d)${TIME}`,
  // java.util.Date and the date command; C's asctime and git.
  `${WEEKDAY}?${MONTH_NAME}\\s+${DAY}\\s+${CLOCK}\\s+${OFFSET}\\s+(?<year>\\d{4})`,
  `${WEEKDAY}?${MONTH_NAME}\\s+${DAY}\\s+${CLOCK}\\s+(?<year>\\d{4})${ZONE}`,
].map((form) => new RegExp(`^${form}$`, 'i'));

function monthOf(text: string): number {
  const name = text.toLowerCase();
  return /^\d/.test(name) ? Number(name) : MONTHS.findIndex((month) => month.startsWith(name)) + 1;
}

/** Two digits are 1969 to 2068, as in POSIX. */
function yearOf(text: string): number {
  const year = Number(text);
  return text.length > 2 ? year : year + (year < 69 ? 2000 : 1900);
}

function hourOf(text: string, half: string | undefined): number {
  const hour = Number(text);
  if (half === undefined) return hour;
  return hour > 12 ? Number.NaN : (hour % 12) + (half.toLowerCase() === 'p' ? 12 : 0);
}

/** Gives null if the text does not have the form, and throws if it has but names no real time. */
export function readForm(form: RegExp, text: string, zone: Zone): number | null {
  const parts = form.exec(text)?.groups;
  if (parts === undefined) return null;
  const { year = '', month = '1', day, hour = '0', minute, second, fraction = '', half, offset } = parts;
  const wallMs = wallClockMs(
    yearOf(year),
    monthOf(month),
    Number(day ?? 1),
    hourOf(hour, half),
    Number(minute ?? 0),
    Number(second ?? 0),
    Number(fraction.slice(0, 3).padEnd(3, '0')),
  );
  const isNamed = offset !== undefined && /^[a-z]+(?:\/|$)/i.test(offset) && !Number.isNaN(wallMs);
  const offsetMs =
    offset === undefined ? 0 : (readOffsetMs(offset) ?? (isNamed ? namedOffsetMs(offset, wallMs, zone) : null));
  if (Number.isNaN(wallMs) || offsetMs === null) {
    throw new Error(`the time ${describeValue(text)} does not exist: no calendar or clock shows it`);
  }
  return offset === undefined ? zone(wallMs) : wallMs - offsetMs;
}
