import { wallClockMs } from './calendar.ts';
import type { Zone } from './zone.ts';

function digitAt(text: string, index: number): number {
  const digit = text.charCodeAt(index) - 0x30;
  return digit >= 0 && digit <= 9 ? digit : Number.NaN;
}

const pairAt = (text: string, index: number): number => digitAt(text, index) * 10 + digitAt(text, index + 1);

/**
 * Reads what programs write, without a regular expression: `2021-03-26T12:09:00`, with a T or a space, any fraction,
 * and `Z`, `+01:00` or nothing. Gives NaN for all else, which the general reader then takes.
 */
export function readIsoTime(text: string, zone: Zone): number {
  const { length } = text;
  if (length < 19 || text[4] !== '-' || text[7] !== '-' || text[13] !== ':' || text[16] !== ':') return Number.NaN;
  if (text[10] !== 'T' && text[10] !== ' ') return Number.NaN;
  let end = 19;
  let milli = 0;
  if (length > 20 && text[19] === '.' && digitAt(text, 20) >= 0) {
    for (end = 20; end < length && digitAt(text, end) >= 0; end++) {
      if (end < 23) milli += digitAt(text, end) * (end === 20 ? 100 : end === 21 ? 10 : 1);
    }
  }
  const year = pairAt(text, 0) * 100 + pairAt(text, 2);
  const wallMs = wallClockMs(
    year,
    pairAt(text, 5),
    pairAt(text, 8),
    pairAt(text, 11),
    pairAt(text, 14),
    pairAt(text, 17),
    milli,
  );
  if (Number.isNaN(wallMs)) return wallMs;
  if (end === length) return zone(wallMs);
  const mark = text[end];
  if (mark === 'Z' && end + 1 === length) return wallMs;
  if (end + 6 !== length || (mark !== '+' && mark !== '-') || text[end + 3] !== ':') return Number.NaN;
  const hours = pairAt(text, end + 1);
  const minutes = pairAt(text, end + 4);
  return hours < 24 && minutes < 60 ? wallMs - (mark === '+' ? 60_000 : -60_000) * (hours * 60 + minutes) : Number.NaN;
}
