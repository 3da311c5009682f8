import { describeValue, SangamError } from '@sangam/base';
import { base64Of, stringifyJson } from './json-stringify.ts';

export interface CsvStyle {
  readonly delimiter?: string | undefined;
  /** True by default. */
  readonly escapeFormulas?: boolean | undefined;
}

/** Spreadsheets run a cell that starts like this, some even after spaces and in full-width forms. */
const FORMULA = /^(?:[\t\r\n]|\s*[=+\-@\uff1d\uff0b\uff0d\uff20])/;
/** A sign and digits can call no function and name no cell. */
const PLAIN_NUMBER = /^ *[-+](?=[.,]?\d)[\d.,]+(?:e[-+]?\d+)?%? *$/i;
/** Any usual delimiter is quoted, since a spreadsheet in another locale would start a new cell there. */
const NEEDS_QUOTES = /[",;\t\r\n]|^\s|\s$/;

const isFormula = (text: string): boolean => FORMULA.test(text) && !PLAIN_NUMBER.test(text);

/** Gives a function that writes values as one CSV row, without a line end. */
export function csvRowWriter({
  delimiter = ',',
  escapeFormulas = true,
}: CsvStyle): (values: readonly unknown[]) => string {
  const textOf = (value: unknown): string => {
    if (typeof value === 'string') return escapeFormulas && isFormula(value) ? `'${value}` : value;
    if (value === null || value === undefined) return '';
    if (typeof value !== 'object') return String(value);
    if (value instanceof Uint8Array) return textOf(base64Of(value));
    const json = stringifyJson(value);
    return json.startsWith('"') ? textOf(JSON.parse(json)) : json;
  };
  const cellOf = (value: unknown): string => {
    const text = textOf(value);
    return NEEDS_QUOTES.test(text) || text.includes(delimiter) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  // A lone empty cell is quoted, or the row would be a blank line.
  return (values) => values.map(cellOf).join(delimiter) || '""';
}

/** A record as named cells. An array's are named by position, and a lone value is called `value`. */
export function cellsOf(record: unknown): Readonly<Record<string, unknown>> {
  if (record instanceof Map) return Object.fromEntries(record);
  return hasFields(record) ? record : { value: record };
}

function hasFields(record: unknown): record is Record<string, unknown> {
  if (typeof record !== 'object' || record === null) return false;
  return !(record instanceof Date || record instanceof Set || record instanceof Uint8Array);
}

/** Gives a function that writes a record under the given columns. A field that has no column is an error. */
export function csvLineWriter(columns: readonly string[], style: CsvStyle): (record: unknown) => string {
  const writeRow = csvRowWriter(style);
  const known = new Set(columns);
  return (record) => {
    if (Array.isArray(record) && record.length <= columns.length) {
      return writeRow(columns.map((_, index) => record[index]));
    }
    const cells = cellsOf(record);
    for (const name in cells) {
      if (known.has(name) || cells[name] === undefined) continue;
      throw new SangamError(
        'SANGAM_CONNECTOR',
        `A record has the field ${describeValue(name)}, which is not among the CSV columns (${columns.join(', ')}). ` +
          `List every field in the sink's columns option, or remove this one with map(). ` +
          `The record: ${stringifyJson(record).slice(0, 200)}`,
      );
    }
    return writeRow(columns.map((name) => (Object.hasOwn(cells, name) ? cells[name] : undefined)));
  };
}
