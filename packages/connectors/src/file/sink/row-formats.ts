import type { FileSink } from '@sangam/api';
import type { Logger } from '@sangam/base';
import type { ByteWriter } from '@sangam/records';
import { cellsOf, csvLineWriter, csvRowWriter } from '../../formats/csv-stringify.ts';
import { writeJson } from '../../formats/json-write.ts';

export interface RowFormat {
  readonly extension: 'jsonl' | 'csv';
  /** Starts each part. */
  readonly header: string;
  /** Writes nothing if it throws. */
  readonly write: (out: ByteWriter, record: unknown) => void;
}

const JSON_LINES: RowFormat = { extension: 'jsonl', header: '', write: writeJson };

/**
 * The columns for all subtasks of a new attempt, from those that each had. A record may now reach any subtask, so none
 * may lack a column that another had.
 */
export function mergedColumns(all: readonly (readonly string[] | undefined)[]): string[] | undefined {
  const settled = all.filter((columns) => columns !== undefined).sort((a, b) => b.length - a.length);
  return settled.length === 0 ? undefined : [...new Set(settled.flat())];
}

/** How one subtask writes its rows. Without the option, a CSV's columns follow from the state and the first record. */
export class RowFormats {
  private format: RowFormat | null = null;

  constructor(
    private readonly options: FileSink['options'],
    /** For the sink's state. */
    public columns: readonly string[] | undefined,
    private readonly log: Logger,
  ) {}

  for(record: unknown): RowFormat {
    this.format ??= this.options.format === 'csv' ? this.csvFor(record) : JSON_LINES;
    return this.format;
  }

  private csvFor(firstRecord: unknown): RowFormat {
    const { options, columns: saved } = this;
    // The first record of a changed job may have new fields.
    const isPlaced = saved !== undefined && Array.isArray(firstRecord) && firstRecord.length <= saved.length;
    const own = isPlaced ? [] : Object.keys(cellsOf(firstRecord));
    const columns = options.columns ?? [...new Set([...(saved ?? []), ...own])];
    if (options.columns === undefined && saved !== undefined && columns.length > saved.length) {
      const added = columns.slice(saved.length).join(', ');
      this.log.warn({}, `New CSV parts have more columns than earlier ones: ${added}. The option columns fixes them.`);
    }
    this.columns = columns;
    const lineOf = csvLineWriter(columns, options);
    return {
      extension: 'csv',
      header: `${csvRowWriter(options)(columns)}\n`,
      write: (out, record) => out.utf8(lineOf(record)),
    };
  }
}
