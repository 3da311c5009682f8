import type { FileSink } from '@sangam/api';
import type { ByteWriter } from '@sangam/records';
import { cellsOf, csvLineWriter, csvRowWriter } from '../../formats/csv-stringify.ts';
import { writeJson } from '../../formats/json-write.ts';

export interface RowFormat {
  /** Starts each part. */
  readonly header: string;
  /** Writes nothing if it throws. */
  readonly write: (out: ByteWriter, record: unknown) => void;
}

/** Without the option, the first record settles a CSV's columns. */
export function rowFormatOf(options: FileSink['options'], firstRecord: unknown): RowFormat {
  if (options.format !== 'csv') return { header: '', write: writeJson };
  const columns = options.columns ?? Object.keys(cellsOf(firstRecord));
  const lineOf = csvLineWriter(columns, options);
  return { header: `${csvRowWriter(options)(columns)}\n`, write: (out, record) => out.utf8(lineOf(record)) };
}
