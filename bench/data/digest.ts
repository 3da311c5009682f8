import { createReadStream } from 'node:fs';
import { crc32 } from '@node-rs/crc32';
import { z } from 'zod';

const NEWLINE = 10;

/** The number of lines and the sum of their checksums: the same for the same lines in any order and any files. */
export const digestSchema = z.object({ rows: z.int(), hash: z.int() });
export type Digest = z.infer<typeof digestSchema>;

function add(digest: Digest, line: string | Uint8Array): void {
  digest.rows++;
  digest.hash = (digest.hash + crc32(line)) % 2 ** 52;
}

export function digestOfRows(rows: Iterable<object>): Digest {
  const digest = { rows: 0, hash: 0 };
  for (const row of rows) add(digest, JSON.stringify(row));
  return digest;
}

export async function digestOfFiles(files: readonly string[]): Promise<Digest> {
  const digest = { rows: 0, hash: 0 };
  for (const file of files) {
    let rest = Buffer.alloc(0);
    for await (const chunk of createReadStream(file, { highWaterMark: 2 ** 20 })) {
      const bytes = Buffer.concat([rest, chunk]);
      let start = 0;
      for (let end = bytes.indexOf(NEWLINE); end >= 0; end = bytes.indexOf(NEWLINE, start)) {
        add(digest, bytes.subarray(start, end));
        start = end + 1;
      }
      rest = bytes.subarray(start);
    }
    if (rest.length > 0) add(digest, rest);
  }
  return digest;
}
