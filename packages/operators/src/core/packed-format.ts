import type { Packed } from '@sangam/records';
import type { CellFormat } from '@sangam/state';

/** For a keyed table that has one encoded value for each key. */
export const packedFormat: CellFormat<Packed> = {
  write: (writer, packed) => writer.sizedLatin1(packed),
  read: (reader) => reader.sizedLatin1(),
  memoryBytesOf: (packed) => 24 + packed.length,
};
