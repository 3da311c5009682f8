import type { Packed } from '@sangam/records';
import type { CellFormat } from '@sangam/state';

/** A key's newest right record among those that the watermark has reached. */
export interface Version {
  readonly time: number;
  readonly packed: Packed;
}

export const versionFormat: CellFormat<Version> = {
  write(writer, { time, packed }) {
    writer.float64(time);
    writer.sizedLatin1(packed);
  },
  read: (reader) => ({ time: reader.float64(), packed: reader.sizedLatin1() }),
  memoryBytesOf: ({ packed }) => 80 + packed.length,
};
