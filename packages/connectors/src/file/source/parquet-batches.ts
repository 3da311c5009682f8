import { isSangamError, messageOf, outOfRange } from '@sangam/base';
import type { SourceBatch } from '../../driver/source-driver.ts';
import { rawTextOf } from '../../formats/decoded-records.ts';
import { type DecodedRows, ParquetFile } from '../../parquet/parquet-file.ts';
import { zoneOf } from '../../time/zone.ts';
import { unreadableFile } from '../file-errors.ts';
import { type InputFile, SINCE_THE_CHECKPOINT, TOP_BYTES } from './input-file.ts';
import { type FilePosition, type InParquet, positionAt } from './position.ts';
import type { FileBatches, Reading } from './reading.ts';
import type { Grant } from './row-budget.ts';

const BATCH_ROWS = 1000;
const FEWEST_DECODED_ROWS = 100;

/** Opens a Parquet file, at the start or after what has been `read`. It holds a piece of one row group at a time. */
export async function parquetBatches(file: InputFile, read: InParquet | null, reading: Reading): Promise<FileBatches> {
  const { source, context, adapt, budget, rowBudget } = reading;
  const refuse = (error: unknown): never => {
    const isOfInput = isSangamError(error) || (error instanceof Error && 'syscall' in error);
    throw isOfInput ? error : unreadableFile(`${file.name} as Parquet`, messageOf(error));
  };
  // This gives the file its mark, and is all the I/O of a small one.
  const top = file.mark.bytes === 0 ? Buffer.alloc(0) : await file.read(0, TOP_BYTES);
  const { mark } = file;
  const whole = top.length === mark.bytes ? top : null;
  const input = {
    bytes: mark.bytes,
    read: async (offset: number, bytes: number) => whole?.subarray(offset, offset + bytes) ?? file.read(offset, bytes),
  };
  const parquet = await ParquetFile.open(input, source.fields, zoneOf(context.time?.timeZone ?? 'UTC')).catch(refuse);
  const footer = parquet.footerChecksum;
  if (read !== null && read.footer !== footer) throw file.changed(SINCE_THE_CHECKPOINT);
  const after = (rows: number): FilePosition => positionAt({ rows, footer, file: mark });

  let row = read?.rows ?? 0;
  let group = 0;
  let piece: { start: number; end: number; rows: DecodedRows } | null = null;
  let grant: Grant | null = null;
  let isClosed = false;
  const release = (): void => {
    grant?.release();
    [grant, piece] = [null, null];
  };
  const decodeNext = async (): Promise<void> => {
    release();
    while ((parquet.groups[group] ?? outOfRange()).end <= row) group++;
    const { end: groupEnd, bytesPerRow } = parquet.groups[group] ?? outOfRange();
    grant = await rowBudget.take((groupEnd - row) * bytesPerRow, budget.readers);
    if (isClosed) return release();
    const end = Math.min(groupEnd, row + Math.max(FEWEST_DECODED_ROWS, Math.round(grant.bytes / bytesPerRow)));
    piece = { start: row, end, rows: await budget.samples.run(() => parquet.decode(group, row, end)).catch(refuse) };
  };

  const next = async (): Promise<SourceBatch | null> => {
    if (row >= parquet.rows) return null;
    if (piece === null || row === piece.end) await decodeNext();
    if (piece === null) return null;
    grant?.use(false);
    const { start, end, rows } = piece;
    const first = row;
    row = Math.min(end, first + BATCH_ROWS);
    return {
      count: row - first,
      read: (index) => {
        const record = rows.record(first - start + index);
        return adapt === null ? record : adapt(record);
      },
      raw: (index) => rawRow(rows, first - start + index),
      place: (index) => `${file.name}, row ${first + index + 1}`,
      position: after(row),
      positionAfter: (index) => after(first + index + 1),
      caughtUp: false,
      loaded: false,
      progress: { done: Math.round((row / parquet.rows) * mark.bytes), total: mark.bytes },
    };
  };
  const close = (): void => {
    isClosed = true;
    release();
  };
  return { next, close };
}

function rawRow(rows: DecodedRows, index: number): string {
  try {
    return rawTextOf(rows.record(index));
  } catch {
    // That is the reason which is being reported.
    return rawTextOf(rows.stored(index));
  }
}
