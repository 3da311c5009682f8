import { readForm } from './time-forms.ts';
import { compilePattern } from './time-pattern.ts';

const DATE =
  /^(?<weekday>[a-z]{3,9},?\s+)?(?<first>\d{1,4})(?<mark>[-/._ ])(?<middle>\d{1,2}|[a-z]{3,9})\k<mark>(?<last>\d{1,4})/i;
const CLOCK =
  /^(?<gap>T|[\s,:_-]+)\d{1,2}(?:(?<mark>[:.-])\d\d(?<seconds>\k<mark>\d\d(?:(?<point>[.,:])\d+)?)?)?(?<half>\s*[ap]\.?m\.?)?(?<zone>\s*[a-z+-]\S*)?$/i;

const spaced = (text: string | undefined, field: string): string =>
  text === undefined ? '' : `${/^\s/.test(text) ? ' ' : ''}${field}`;

function clockPatternOf(text: string): string {
  const { gap, mark, seconds, point, half, zone } = CLOCK.exec(text)?.groups ?? {};
  if (gap === undefined) return '';
  const fields = [half === undefined ? 'HH' : 'hh', ...(mark ? ['mm'] : []), ...(seconds ? ['ss'] : [])];
  return `${gap.replace(/\s+/g, ' ')}${fields.join(mark)}${point ? `${point}SSS` : ''}${spaced(half, 'a')}${spaced(zone, 'XXX')}`;
}

function reads(pattern: string, text: string): boolean {
  try {
    return readForm(compilePattern(pattern), text, (wallMs) => wallMs) !== null;
  } catch {
    return false;
  }
}

/** Patterns that would read a time. Each has been tried on it. */
export function patternsFor(text: string): string[] {
  const match = DATE.exec(text);
  const { weekday, first = '', mark, middle = '', last = '' } = match?.groups ?? {};
  if (match === null) return [];
  const month = /^\d/.test(middle) ? 'MM' : 'MMM';
  const yearOf = (digits: string): string => (digits.length > 2 ? 'yyyy' : 'yy');
  const orders = [
    ['dd', month, yearOf(last)],
    ['MM', 'dd', yearOf(last)],
    [yearOf(first), month, 'dd'],
  ];
  const before = weekday?.replace(/[a-z]+/i, 'EEE').replace(/\s+/, ' ') ?? '';
  const after = clockPatternOf(text.slice(match[0].length));
  return orders.map((fields) => before + fields.join(mark) + after).filter((pattern) => reads(pattern, text));
}
