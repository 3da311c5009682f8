import { z } from 'zod';

export const POSITION_VERSION = 1;

const count = z.int().min(0);

/** Enough to tell whether a file is still the one that was read. */
const fileMarkSchema = z.object({
  bytes: count,
  modifiedMs: z.number(),
  /** How much of the file `checksum` covers: all that has been read. */
  checkedBytes: count,
  /** CRC-32. */
  checksum: count,
});

export const positionSchema = z.object({
  version: z.literal(POSITION_VERSION),
  /** Null until something has been read. */
  read: z
    .object({
      /** In the file's text as UTF-8, after decompression. */
      offset: count,
      line: count,
      encoding: z.string(),
      file: fileMarkSchema,
    })
    .nullable(),
});

export type FileMark = z.infer<typeof fileMarkSchema>;
export type FilePosition = z.infer<typeof positionSchema>;

export const UNREAD: FilePosition = { version: POSITION_VERSION, read: null };
