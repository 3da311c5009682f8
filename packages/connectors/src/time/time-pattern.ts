import { describeValue, SangamError } from '@sangam/base';
import { HALF_DAY, MONTH_NAME, OFFSET } from './time-forms.ts';

const TOKEN = /'((?:[^']|'')*)'|([a-zA-Z])\2*|\s+|./gs;
const NUMBERS: Readonly<Record<string, string>> = {
  M: 'month',
  d: 'day',
  D: 'day',
  H: 'hour',
  h: 'hour',
  m: 'minute',
  s: 'second',
};

const literal = (text: string): string => text.replace(/[^\w\s]/g, '\\$&');

/** `touchesNumber` says that no mark divides this field from a neighbour, so that only its width can. */
function expressionOf(letter: string, width: number, touchesNumber: boolean): string | undefined {
  if ('yYu'.includes(letter)) return `(?<year>\\d{${width === 2 ? 2 : 4}})`;
  if (letter === 'M' && width > 2) return MONTH_NAME;
  if (letter === 'S') return '(?<fraction>\\d+)';
  if (letter === 'E') return '[a-z]+\\.?';
  if (letter === 'T') return 'T';
  if ('aA'.includes(letter)) return HALF_DAY;
  if ('XxZz'.includes(letter)) return OFFSET;
  const name = NUMBERS[letter];
  if (name === undefined || width > 2) return undefined;
  return `(?<${name}>\\d{${touchesNumber && width === 2 ? '2' : '1,2'}})`;
}

/**
 * Turns a pattern such as `dd/MM/yyyy HH:mm` into a form for `readForm`. No library does this, because it is paid for on
 * every record: with a pattern and a zone, Luxon 3.7 took 30 times the CPU time on Node 20, and date-fns 4.4 200 times.
 */
export function compilePattern(pattern: string): RegExp {
  const refuse = (problem: string): never => {
    throw new SangamError(
      'SANGAM_INVALID_JOB',
      `timestampFormat ${describeValue(pattern)} ${problem}. A pattern is made of yyyy, yy, MM, MMM, dd, EEE, HH, hh, ` +
        'a, mm, ss, SSS and XXX, with other letters in single quotes, as in "dd/MM/yyyy \'at\' HH:mm".',
    );
  };
  const expression = pattern.trim().replace(TOKEN, (token, quoted, letter, at: number, whole: string) => {
    if (typeof quoted === 'string') return quoted === '' ? "'" : literal(quoted.replaceAll("''", "'"));
    if (typeof letter !== 'string') return token.trim() === '' ? '\\s+' : literal(token);
    const touchesNumber = /[yYuMdDHhmsS]/.test(whole.charAt(at - 1) + whole.charAt(at + token.length));
    return expressionOf(letter, token.length, touchesNumber) ?? refuse(`has the unknown field '${token}'`);
  });

  const names = Array.from(expression.matchAll(/\(\?<(\w+)>/g), ([, name]) => name);
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (repeated !== undefined) refuse(`gives the ${repeated} twice (MM is the month, mm the minute)`);
  const missing = ['year', 'month', 'day'].find((name) => !names.includes(name));
  if (missing !== undefined) refuse(`has no ${missing}`);
  if (/h/.test(pattern.replace(/'[^']*'/g, '')) && !names.includes('half')) {
    refuse('has the 12-hour field hh without a, for AM or PM (HH counts to 23)');
  }
  return new RegExp(`^${expression}$`, 'i');
}
