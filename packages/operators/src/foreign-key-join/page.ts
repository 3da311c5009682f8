import type { Packed } from '@sangam/records';
import type { CellFormat } from '@sangam/state';

/** A row of the first table, kept under its foreign key. */
export interface Referrer {
  /** Of the row's own key, as is `keyBytes`. */
  readonly hash: number;
  readonly keyBytes: string;
  /** The referral that brought it. */
  readonly packed: Packed;
}

/** Some of the referrers of one foreign key. The other fields are used in its first page only. */
export interface Page {
  referrers: Referrer[];
  /** The second table's row of this key. */
  partner: Packed | null;
  pageCount: number;
  /** Of the referrers in all pages. */
  weight: number;
}

export function emptyPage(): Page {
  return { referrers: [], partner: null, pageCount: 1, weight: 0 };
}

export const pageFormat: CellFormat<Page> = {
  write(writer, { referrers, partner, pageCount, weight }) {
    writer.sizedLatin1(partner ?? '');
    writer.uint32(pageCount);
    writer.float64(weight);
    writer.uint32(referrers.length);
    for (const { hash, keyBytes, packed } of referrers) {
      writer.uint32(hash);
      writer.sizedLatin1(keyBytes);
      writer.sizedLatin1(packed);
    }
  },
  read: (reader) => ({
    partner: reader.sizedLatin1() || null,
    pageCount: reader.int32(),
    weight: reader.float64(),
    referrers: Array.from({ length: reader.int32() }, () => ({
      hash: reader.int32(),
      keyBytes: reader.sizedLatin1(),
      packed: reader.sizedLatin1(),
    })),
  }),
  memoryBytesOf({ referrers, partner }) {
    let bytes = 120 + (partner?.length ?? 0);
    for (const { keyBytes, packed } of referrers) bytes += 104 + keyBytes.length + packed.length;
    return bytes;
  },
};
