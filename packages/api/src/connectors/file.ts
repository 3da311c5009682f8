import { SangamError } from '@sangam/base';
import { invalidJob } from '../checks.ts';
import type { BuiltInSink, BuiltInSource, Sink, Source } from './description.ts';
import { s3AddressOf } from './file-location.ts';
import { checkOptions, checkValue, type OptionRule, oneOf, required, rules, wholeNumber } from './option-rules.ts';
import { type PlainSchema, validationOf } from './plain-schema.ts';
import { type AnySchema, checkCsvSchema } from './schema.ts';
import { type Field, fieldsOf, variantsOf } from './schema-fields.ts';

declare module './description.ts' {
  interface SourceSystems {
    file: FileSource;
  }
  interface SinkSystems {
    file: FileSink;
  }
}

export type FileFormat = 'jsonl' | 'json' | 'csv' | 'text' | 'parquet';

export interface FromFileOptions<T = unknown, Format = FileFormat, Column extends string = string> {
  /** By default it follows from each file's extension. */
  readonly format?: Format | undefined;
  readonly schema?: AnySchema<T> | undefined;
  /** Such as `'windows-1252'` or `'shift_jis'`. UTF-8, UTF-16 and a byte-order mark are recognised without it. */
  readonly encoding?: string | undefined;
  /** CSV: by default a comma, semicolon, tab or bar, whichever the file uses. */
  readonly delimiter?: string | undefined;
  /** CSV: the names of the columns, for a file that has no header. */
  readonly columns?: readonly Column[] | undefined;
  /** CSV: the decimal mark of number columns, for a file that leaves it in doubt. */
  readonly decimal?: '.' | ',' | undefined;
  /** CSV: the character that encloses cells, by default `'"'`. With `false`, quotes are plain text. */
  readonly quote?: string | false | undefined;
  /** Lines that start with this, such as `'#'`, are skipped. */
  readonly comment?: string | undefined;
  /** JSON: names the array of records inside a document, such as `'Records'` or `'data.items'`. */
  readonly recordsAt?: string | undefined;
  /** How many lines to skip at the top of each file. */
  readonly skipLines?: number | undefined;
}

export interface FileSource extends BuiltInSource<'file'> {
  readonly path: string;
  readonly options: Omit<FromFileOptions, 'schema'>;
  readonly plainSchema?: PlainSchema | undefined;
  readonly fields: readonly Field[];
}

type Ending<Extension extends string> = `${string}.${Extension}${'' | '.gz'}`;

type FormatOf<Path extends string> =
  Lowercase<Path> extends Ending<'csv' | 'tsv' | 'psv'>
    ? 'csv'
    : Lowercase<Path> extends Ending<'txt' | 'text' | 'log'>
      ? 'text'
      : Lowercase<Path> extends `${string}.${'parquet' | 'parq'}`
        ? 'parquet'
        : 'jsonl';

type Undeclared<Format, Column extends string> = Format extends 'csv'
  ? Record<Column, string>
  : Format extends 'text'
    ? string
    : Format extends 'parquet'
      ? Record<string, unknown>
      : unknown;

const QUOTE: OptionRule = {
  wanted: 'false, or one ASCII character that is not a letter, a digit or white space',
  accepts: (value) => value === false || (typeof value === 'string' && /^[!-/:-@[-`{-~]$/.test(value)),
};

const COMMENT: OptionRule = {
  wanted: "the text that starts a comment line, such as '#'",
  accepts: (value) => typeof value === 'string' && /^\S.*$/.test(value),
};

/** A bounded source of the records in a file, a directory or all files that match a glob, on a disk or at `s3://`. */
export function fromFile<T>(path: string, options: FromFileOptions<T> & { readonly schema: AnySchema<T> }): Source<T>;
/** Without a schema, the format gives the type: rows of strings for CSV, strings for text, and `unknown` for JSON. */
export function fromFile<
  Path extends string,
  Format extends FileFormat = FormatOf<Path>,
  Column extends string = string,
>(path: Path, options?: FromFileOptions<unknown, Format, Column>): Source<NoInfer<Undeclared<Format, Column>>>;
export function fromFile(path: string, options: FromFileOptions = {}): Source<unknown> {
  checkValue('fromFile: the path', path, required(rules.text));
  checkOptions('fromFile', options, {
    format: oneOf('jsonl', 'json', 'csv', 'text', 'parquet'),
    schema: rules.schema,
    encoding: rules.text,
    delimiter: rules.delimiter,
    columns: rules.columns,
    decimal: oneOf('.', ','),
    quote: QUOTE,
    comment: COMMENT,
    recordsAt: rules.text,
    skipLines: wholeNumber(0, 10_000),
  });
  const { schema, ...reading } = options;
  refuseUnlessCsv('fromFile', options.format ?? 'csv', options, ['delimiter', 'columns', 'decimal', 'quote']);
  refuseClashes(options);
  s3AddressOf('fromFile', path);
  if (options.format ? options.format === 'csv' : /\.[ctp]sv(\.gz)?$/i.test(path)) checkCsvSchema('fromFile', schema);
  const description: FileSource = {
    system: 'file',
    label: path,
    bounded: true,
    hasOwnTime: false,
    canLoadFirst: true,
    ...validationOf(schema),
    path,
    options: reading,
    fields: fieldsOf(schema),
    variants: variantsOf(schema),
  };
  return description;
}

export interface ToFileOptions {
  /** `'jsonl'` by default. */
  readonly format?: 'jsonl' | 'csv' | undefined;
  /** CSV: the columns and their order. By default, the fields of the first record. */
  readonly columns?: readonly string[] | undefined;
  /** CSV: a comma by default. */
  readonly delimiter?: string | undefined;
  /** CSV: false writes text such as `=1+1` as it is, although a spreadsheet would run it. */
  readonly escapeFormulas?: boolean | undefined;
}

export interface FileSink extends BuiltInSink<'file'> {
  readonly directory: string;
  readonly options: ToFileOptions;
}

/** Writes `part-*` files into a directory or `s3://bucket/prefix`, exactly once, each whole at a checkpoint. */
export function toFile(directory: string, options: ToFileOptions = {}): Sink<unknown> {
  checkValue('toFile: the directory', directory, required(rules.text));
  s3AddressOf('toFile', directory);
  checkOptions('toFile', options, {
    format: oneOf('jsonl', 'csv'),
    columns: rules.columns,
    delimiter: rules.delimiter,
    escapeFormulas: rules.flag,
  });
  refuseUnlessCsv('toFile', options.format ?? 'jsonl', options, ['columns', 'delimiter', 'escapeFormulas']);
  const description: FileSink = { system: 'file', label: directory, delivery: 'exactly-once', directory, options };
  return description;
}

function refuseClashes(options: Omit<FromFileOptions, 'schema'>): void {
  const { format, delimiter, quote, comment, recordsAt } = options;
  const ofText = (['encoding', 'skipLines', 'comment'] as const).find((name) => options[name] !== undefined);
  if (format === 'parquet' && ofText !== undefined) {
    throw invalidJob(`fromFile: ${ofText} applies to text only, but the format is 'parquet'. Remove it.`);
  }
  const marks = [delimiter, quote, comment].filter((mark) => typeof mark === 'string');
  if (new Set(marks).size < marks.length) throw invalidJob('fromFile: delimiter, quote and comment must all differ.');
  if (recordsAt !== undefined && format !== undefined && format !== 'json' && format !== 'jsonl') {
    throw invalidJob(`fromFile: recordsAt applies to JSON only, but the format is '${format}'. Remove one of the two.`);
  }
}

function refuseUnlessCsv<Options>(
  connector: string,
  format: FileFormat,
  options: Options,
  csvOnly: readonly (keyof Options & string)[],
): void {
  const misplaced = csvOnly.find((name) => options[name] !== undefined);
  if (format === 'csv' || misplaced === undefined) return;
  throw new SangamError(
    'SANGAM_INVALID_JOB',
    `${connector}: ${misplaced} applies to CSV only, but the format is '${format}'. Remove it, or set format: 'csv'.`,
  );
}
