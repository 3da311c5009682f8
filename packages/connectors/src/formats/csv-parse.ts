import type { Field } from '@sangam/api';
import Papa from 'papaparse';
import { cellReader, type FieldReading } from './field-values.ts';

/**
 * Gives a function that splits one CSV row into its cells, or throws the reason why it cannot. A delimiter such as
 * `', '` says that the spaces around cells are padding.
 */
export function cellSplitter(delimiter: string, quote: string | null = '"'): (row: string) => string[] {
  if (delimiter.length > 1) {
    const mark = delimiter.charAt(0);
    const split = cellSplitter(mark, quote);
    const [other, enclosing] = [mark, quote ?? ''].map((character) => character.replace(/\W/, '\\$&'));
    const quoted = quote === null ? '' : `(?:${enclosing}[^${enclosing}]*${enclosing})*`;
    const paddedCell = new RegExp(` *${quoted}[^${other}]*`, 'g');
    return (row) => split(row.replace(paddedCell, (cell) => cell.trim()));
  }
  if (quote === null) return (row) => row.split(delimiter);
  const parser = new Papa.Parser({ delimiter, newline: '\n', quoteChar: quote });
  return (row) => {
    if (!row.includes(quote)) return row.split(delimiter);
    // The parser allows spaces after a closing quote only if a line end or a delimiter follows them.
    const { data, errors }: Papa.ParseResult<string[]> = parser.parse(`${row}\n`, 0, true);
    const [cells] = data;
    if (cells !== undefined && data.length === 1 && errors.length === 0) return cells;
    throw new Error(
      `a quoted cell is not closed properly. A quote within a quoted cell is written as two: ${quote}${quote}`,
    );
  };
}

export interface CsvColumn {
  /** Null for a column without a name, whose cells must be empty. */
  readonly name: string | null;
  readonly read: ((cell: string) => unknown) | null;
  /** Whether a row may end before this column. */
  readonly mayBeAbsent: boolean;
}

/** `readingOf` takes a column's index. */
export function csvColumns(
  names: readonly (string | null)[],
  fields: readonly Field[],
  readingOf: (column: number) => FieldReading,
): CsvColumn[] {
  const byName = new Map<string | null, Field>(fields.map((field) => [field.name, field]));
  return names.map((name, index) => {
    const field = byName.get(name);
    if (field === undefined) return { name, read: null, mayBeAbsent: name === null };
    return { name, read: cellReader(field, readingOf(index)), mayBeAbsent: field.optional || field.nullable };
  });
}

const isEmpty = (cell: string): boolean => cell.trim() === '';

/** Gives a function that turns a row's cells into a record, or throws the reason why it cannot. */
export function recordBuilder(columns: readonly CsvColumn[]): (cells: readonly string[]) => Record<string, unknown> {
  const fewestCells = columns.findLastIndex(({ mayBeAbsent }) => !mayBeAbsent) + 1;
  // Copying a template gives every record one shape, and makes even `__proto__` a plain field.
  const template: Record<string, unknown> = Object.fromEntries(
    columns.flatMap(({ name }) => (name === null ? [] : [[name, undefined]])),
  );
  return (cells) => {
    const { length } = cells;
    if (length < fewestCells || (length > columns.length && !cells.slice(columns.length).every(isEmpty))) {
      throw new Error(`it has ${length} ${length === 1 ? 'cell' : 'cells'}, but there are ${columns.length} columns`);
    }
    const record = { ...template };
    let index = 0;
    for (const { name, read } of columns) {
      const cell = cells[index++] ?? '';
      if (name !== null) record[name] = read === null ? cell : read(cell);
      else if (!isEmpty(cell)) throw new Error(`it has a value in column ${index}, which has no name in the header`);
    }
    return record;
  };
}

export interface CsvLineOptions extends FieldReading {
  readonly columns: readonly string[];
  readonly delimiter?: string | undefined;
  readonly fields?: readonly Field[] | undefined;
}

/** Gives a function that reads one line of CSV, such as a message, as a record. */
export function csvLineParser(options: CsvLineOptions): (line: string) => Record<string, unknown> {
  const split = cellSplitter(options.delimiter ?? ',');
  const build = recordBuilder(csvColumns(options.columns, options.fields ?? [], () => options));
  return (line) => build(split(line.replace(/\r?\n$/, '')));
}
