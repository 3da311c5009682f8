import { z } from 'zod';
import type { Split } from '../../driver/source-driver.ts';
import { readStored } from '../../driver/stored-format.ts';

/** Version 2 added `head`, `tag`, `listed` and the position in a Parquet file. */
export const POSITION_VERSION = 2;

const count = z.int().min(0);

/** What a listing tells of a file. */
const stampSchema = z.object({
  bytes: count,
  modifiedMs: z.number(),
  /** An object's ETag, which stands in for the time. */
  tag: z.string().exactOptional(),
});

/** Enough to tell whether a file, under any name, is the one that was read. */
const fileMarkSchema = stampSchema.extend({
  /** How much of the file's beginning `checksum` covers. In a text file, all that has been read. */
  checkedBytes: count,
  /** CRC-32. */
  checksum: count,
  /** A hash of the first KiB. */
  head: z.string().exactOptional(),
});

const inTextSchema = z.object({
  /** In the file's text as UTF-8, after decompression. */
  offset: count,
  line: count,
  encoding: z.string(),
  file: fileMarkSchema,
});

const inParquetSchema = z.object({
  /** How many rows have been read. */
  rows: count,
  /** The CRC-32 of the footer. */
  footer: count,
  file: fileMarkSchema,
});

const positionSchema = z.object({
  version: z.literal([1, POSITION_VERSION]),
  /** Null until something has been read. */
  read: z.union([inTextSchema, inParquetSchema]).nullable(),
  /** Until then, the file as it was found. */
  listed: stampSchema.exactOptional(),
});

export type Stamp = z.infer<typeof stampSchema>;
export type FileMark = z.infer<typeof fileMarkSchema>;
export type InText = z.infer<typeof inTextSchema>;
export type InParquet = z.infer<typeof inParquetSchema>;
export type FilePosition = z.infer<typeof positionSchema>;

export const unread = (listed: Stamp): FilePosition => ({ version: POSITION_VERSION, read: null, listed });
export const positionAt = (read: InText | InParquet): FilePosition => ({ version: POSITION_VERSION, read });

export function positionOf({ id, position }: Split): FilePosition {
  return readStored(positionSchema, POSITION_VERSION, position, `The position in ${id}`);
}

export function isSameStamp(a: Stamp, b: Stamp): boolean {
  return a.bytes === b.bytes && (a.tag ?? a.modifiedMs) === (b.tag ?? b.modifiedMs);
}

/** The same beginning in a file that has another stamp. If it has grown, its head may have, and is left to be read. */
export function restamped({ bytes, checkedBytes, checksum, head }: FileMark, stamp: Stamp): FileMark {
  return { ...stamp, checkedBytes, checksum, ...(head === undefined || bytes !== stamp.bytes ? {} : { head }) };
}
