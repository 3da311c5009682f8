import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { crc32 } from '@node-rs/crc32';
import type { Field } from '@sangam/api';
import { outOfRange, reasonOf } from '@sangam/base';
import { type Compressors, type FileMetaData, parquetMetadata, parquetScan, parquetSchema } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { MAX_NESTING } from '../formats/limits.ts';
import type { Zone } from '../time/zone.ts';
import { PARSERS } from './scalars.ts';
import { type MemberReader, memberReaders, plainSchema } from './values.ts';

const MIB = 1024 * 1024;
const MAX_FOOTER_BYTES = 256 * MIB;
/** One column of one row group is fetched whole. */
const MAX_COLUMN_BYTES = 1024 * MIB;
/** What a decoded value takes beside its own bytes. */
const VALUE_BYTES = 32;

const COMPRESSORS: Compressors = {
  ...compressors,
  GZIP: (input, length) => gunzipSync(input, { maxOutputLength: Math.max(1, length) }),
  BROTLI: (input, length) => brotliDecompressSync(input, { maxOutputLength: Math.max(1, length) }),
};

export interface RandomAccess {
  readonly bytes: number;
  read(offset: number, bytes: number): Promise<Buffer>;
}

export interface RowGroupExtent {
  /** How many rows of the file come before its end. */
  readonly end: number;
  /** An estimate, once decoded. */
  readonly bytesPerRow: number;
}

/** Some rows of one row group. */
export interface DecodedRows {
  /** Counts from the first of these rows. Throws the reason why a row is bad. */
  record(index: number): Record<string, unknown>;
  /** With the values as they are stored. */
  stored(index: number): Record<string, unknown>;
}

async function footerOf(input: RandomAccess): Promise<Buffer> {
  const tail = input.bytes < 12 ? Buffer.alloc(8) : await input.read(input.bytes - 8, 8);
  const magic = tail.toString('latin1', 4);
  if (magic === 'PARE') throw new Error('it is encrypted');
  const bytes = tail.readUInt32LE(0) + 8;
  if (magic !== 'PAR1' || bytes > input.bytes) {
    throw new Error('it has no footer, so it is truncated, still being written, or in another format');
  }
  if (bytes > MAX_FOOTER_BYTES) throw new Error(`its footer is larger than the limit of ${MAX_FOOTER_BYTES / MIB} MiB`);
  return input.read(input.bytes - bytes, bytes);
}

function extentsOf({ row_groups: groups }: FileMetaData): RowGroupExtent[] {
  let end = 0;
  return groups.map(({ columns, num_rows: rows }) => {
    let bytes = 0;
    for (const { meta_data: column } of columns) {
      if (column === undefined) throw new Error('it has an encrypted column');
      const { total_uncompressed_size: size, num_values: values, path_in_schema: path } = column;
      if (path.length > MAX_NESTING) throw new Error(`it is nested deeper than the limit of ${MAX_NESTING} levels`);
      if (size > MAX_COLUMN_BYTES) {
        throw new Error(`its column '${path[0]}' is past the limit of 1 GiB in a row group. Write smaller row groups`);
      }
      bytes += Number(size) + Number(values) * VALUE_BYTES * path.length;
    }
    end += Number(rows);
    return { end, bytesPerRow: Math.max(1, bytes / Math.max(1, Number(rows))) };
  });
}

/** A Parquet file whose footer has been read. What it throws, unless from its input, says why it cannot be read. */
export class ParquetFile {
  readonly footerChecksum: number;
  readonly groups: readonly RowGroupExtent[];
  private readonly metadata: FileMetaData;
  private readonly columns: readonly MemberReader[];

  private constructor(
    private readonly input: RandomAccess,
    footer: Buffer,
    fields: readonly Field[],
    zone: Zone,
  ) {
    const metadata = parquetMetadata(new Uint8Array(footer).buffer, { geoparquet: false });
    const tree = parquetSchema(metadata);
    this.footerChecksum = crc32(footer);
    this.groups = extentsOf(metadata);
    this.metadata = { ...metadata, schema: plainSchema(tree) };
    this.columns = memberReaders(tree, fields, zone);
  }

  /** `fields` are those of the source's schema, and `zone` is the one of dates and local times. */
  static async open(input: RandomAccess, fields: readonly Field[], zone: Zone): Promise<ParquetFile> {
    return new ParquetFile(input, await footerOf(input), fields, zone);
  }

  get rows(): number {
    return this.groups.at(-1)?.end ?? 0;
  }

  /** The rows must lie in one of the `groups`. */
  async decode(group: number, start: number, end: number): Promise<DecodedRows> {
    const { input, columns } = this;
    const slice = async (from: number, to = input.bytes): Promise<ArrayBuffer> => {
      if (from < 0 || to > input.bytes || to <= from) throw new Error('its footer points outside the file');
      return new Uint8Array(await input.read(from, to - from)).buffer;
    };
    // A scan plans every row group that it is shown.
    const rowGroup = this.metadata.row_groups[group] ?? outOfRange();
    const before = this.groups[group - 1]?.end ?? 0;
    const scan = await parquetScan({
      file: { byteLength: input.bytes, slice },
      metadata: { ...this.metadata, row_groups: [rowGroup], num_rows: rowGroup.num_rows },
      compressors: COMPRESSORS,
      parsers: PARSERS,
      utf8: false,
    });
    const values: ArrayLike<unknown>[] = [];
    // One at a time, so that only one column's pages are in memory.
    for (const { name } of columns) {
      const column = await scan.readColumn({ column: name, rowStart: start - before, rowEnd: end - before });
      if (column.length !== end - start) throw new Error(`its column '${name}' has fewer rows than its footer says`);
      values.push(column);
    }
    // Copying a template gives every record one shape, and makes even `__proto__` a plain field.
    const template: Record<string, unknown> = Object.fromEntries(columns.map(({ name }) => [name, null]));
    return {
      record(index) {
        const record = { ...template };
        let column = 0;
        for (const { name, read } of columns) {
          try {
            record[name] = read((values[column++] ?? outOfRange())[index]);
          } catch (error) {
            throw new Error(`in field '${name}', ${reasonOf(error)}`);
          }
        }
        return record;
      },
      stored: (index) => Object.fromEntries(columns.map(({ name }, column) => [name, values[column]?.[index]])),
    };
  }
}
