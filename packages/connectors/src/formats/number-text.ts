import { describeValue } from '@sangam/base';
import { readBigInteger } from './limits.ts';

export type DecimalMark = '.' | ',';

/** How to read a number such as 1.234 or 1,234. With `point-presumed`, only the second is refused as unclear. */
export type DecimalRule = DecimalMark | 'point-presumed' | 'unknown';

/** A number with the given decimal mark, whose digits may be grouped in threes or, as in India, in twos and a three. */
function numberForm(mark: string, groupMark: string): RegExp {
  const gap = `[${groupMark}' \\u00a0\\u202f\\u2019]`;
  const whole = `\\d+|[1-9]\\d{0,2}(${gap})\\d{3}(?:\\1\\d{3})*|[1-9]\\d?(${gap})(?:\\d\\d\\2)+\\d{3}`;
  return new RegExp(`^[-+\\u2212]?(?:(?:${whole})(?:[${mark}]\\d*)?|[${mark}]\\d+)(?:e[-+]?\\d+)?$`, 'i');
}

const FORMS = { '.': numberForm('.', ','), ',': numberForm(',', '.') };
const SMALL_INTEGER = /^-?\d{1,15}$/;
const PLAIN_FRACTION = /^-?\d+\.\d+$/;
const LONGEST_TEXT = 2000;

/** The decimal mark that a number proves, as 12,5 and 1,234.5 do and 1,234 does not. */
export function provenMark(text: string): DecimalMark | null {
  if (text.length > LONGEST_TEXT) return null;
  const fitsPoint = FORMS['.'].test(text);
  return fitsPoint === FORMS[','].test(text) ? null : fitsPoint ? '.' : ',';
}

/** Reads a number as people write it. `decimal` settles one that could be read in two ways. */
export function readNumber(text: string, decimal: DecimalRule): number | bigint {
  if (SMALL_INTEGER.test(text)) return Number(text);
  if ((decimal === '.' || decimal === 'point-presumed') && PLAIN_FRACTION.test(text)) return Number(text);
  const proven = provenMark(text);
  if (proven === null && (text.length > LONGEST_TEXT || !FORMS['.'].test(text))) {
    throw new Error(`${describeValue(text)} is not a number`);
  }
  const mark = proven ?? (/[.,]/.test(text) ? decimal : '.');
  if (mark !== '.' && mark !== ',') {
    throw new Error(
      `${describeValue(text)} may have a decimal mark or a thousands separator. Set the option decimal to '.' or ','`,
    );
  }
  const plain = text
    .replace('\u2212', '-')
    .replace(mark === '.' ? /[^-+\de.]/gi : /[^-+\de,]/gi, '')
    .replace(',', '.');
  const value = Number(plain);
  if (!Number.isSafeInteger(value) && !/[.e]/i.test(plain)) return readBigInteger(plain);
  if (Number.isFinite(value)) return value;
  throw new Error(`${describeValue(text)} is not a number that a double can hold`);
}
