import type { FileSink } from '@sangam/api';
import { cellsOf, csvLineWriter, csvRowWriter } from '../../formats/csv-stringify.ts';
import { stringifyJson } from '../../formats/json-stringify.ts';

export interface RowFormat {
  /** Starts each part. */
  readonly header: string;
  readonly rowOf: (record: unknown) => string;
}

/** Without the option, the first record settles a CSV's columns. */
export function rowFormatOf(options: FileSink['options'], firstRecord: unknown): RowFormat {
  if (options.format !== 'csv') return { header: '', rowOf: stringifyJson };
  const columns = options.columns ?? Object.keys(cellsOf(firstRecord));
  return { header: `${csvRowWriter(options)(columns)}\n`, rowOf: csvLineWriter(columns, options) };
}
