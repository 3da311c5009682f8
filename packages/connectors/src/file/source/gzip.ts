import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { messageOf, SangamError } from '@sangam/base';
import { codeOf, unreadableFile } from '../file-errors.ts';

const MIB = 1024 * 1024;
/** Real data shrinks some 3 to 50 times. Only a file that is made to be a bomb comes near gzip's best, about 1000. */
const MAX_EXPANSION = 500;
const ALWAYS_ALLOWED_BYTES = 64 * MIB;

export const isGzip = (prefix: Buffer): boolean => prefix[0] === 0x1f && prefix[1] === 0x8b;

export async function* gunzipped(
  name: string,
  chunks: AsyncIterable<Buffer>,
  chunkSize: number,
): AsyncGenerator<Buffer> {
  const gunzip = createGunzip({ chunkSize });
  // An error on either side also ends the loop below.
  pipeline(Readable.from(chunks, { objectMode: false }), gunzip, () => {});
  let bytes = 0;
  try {
    for await (const chunk of gunzip) {
      bytes += chunk.length;
      // zlib has counted the compressed bytes that it has used up.
      if (bytes > ALWAYS_ALLOWED_BYTES && bytes > MAX_EXPANSION * gunzip.bytesWritten) {
        throw new SangamError(
          'SANGAM_LIMIT',
          `Cannot read ${name}: it expands to over ${ALWAYS_ALLOWED_BYTES / MIB} MiB and over ${MAX_EXPANSION} times ` +
            'its compressed size, which is the limit. If it is sound, unpack it first.',
        );
      }
      yield chunk;
    }
  } catch (error) {
    if (!codeOf(error).startsWith('Z_')) throw error;
    throw unreadableFile(name, `its gzip data is damaged or truncated (${messageOf(error)})`);
  }
}
