import { crc32 } from 'node:zlib';
import { SangamError } from '@sangam/base';
import { z } from 'zod';
import type { Storage } from './storage.ts';

/** A kind of text file whose first line is `sangam <kind> <version> <CRC-32 of the rest>`. */
export interface SealedFormat {
  readonly kind: string;
  readonly version: number;
}

const HEADER = /^sangam ([a-z-]+) ([1-9]\d*) ([0-9a-f]{8})\n/;
const LONGEST_HEADER_BYTES = 64;

export function seal({ kind, version }: SealedFormat, text: string): Buffer {
  const body = Buffer.from(text);
  return Buffer.concat([Buffer.from(`sangam ${kind} ${version} ${crc32(body).toString(16).padStart(8, '0')}\n`), body]);
}

/** The verified text of a file, or undefined when there is no such file. */
export async function readSealed(storage: Storage, path: string, format: SealedFormat): Promise<string | undefined> {
  const bytes = await storage.get(path);
  if (bytes === undefined) return undefined;
  const header = HEADER.exec(bytes.toString('latin1', 0, LONGEST_HEADER_BYTES));
  if (header === null || header[1] !== format.kind) throw damagedFile(storage, path, format, 'has no valid header');
  if (Number(header[2]) > format.version) {
    throw new SangamError(
      'SANGAM_INCOMPATIBLE_STATE',
      `The ${format.kind} file ${storage.location}/${path} has format ${header[2]}, which needs a newer Sangam.`,
    );
  }
  const body = bytes.subarray(header[0].length);
  if (crc32(body) !== Number(`0x${header[3]}`)) throw damagedFile(storage, path, format, 'fails its checksum');
  return body.toString();
}

export async function readSealedJson<T>(
  storage: Storage,
  path: string,
  format: SealedFormat,
  schema: z.ZodType<T>,
): Promise<T | undefined> {
  const text = await readSealed(storage, path, format);
  if (text === undefined) return undefined;
  try {
    return schema.parse(JSON.parse(text));
  } catch (error) {
    const reason = error instanceof z.ZodError ? z.prettifyError(error) : 'it is not JSON';
    throw damagedFile(storage, path, format, `cannot be read: ${reason}`);
  }
}

/**
 * Reads the last of the files that `list` finds, of a series in which a file is removed only once a later one is
 * there. It never falls back on an earlier file.
 */
export async function readLast<T>(
  list: () => Promise<string[]>,
  read: (path: string) => Promise<T | undefined>,
): Promise<T | undefined> {
  let missing: string | undefined;
  for (;;) {
    const path = (await list()).at(-1);
    if (path === undefined) return undefined;
    if (path === missing) throw new SangamError('SANGAM_UNAVAILABLE', `The storage lists ${path} but cannot read it.`);
    const value = await read(path);
    if (value !== undefined) return value;
    missing = path;
  }
}

/** Pads a number so that names sort by it. */
export function sortable(number: number): string {
  return String(number).padStart(10, '0');
}

function damagedFile(storage: Storage, path: string, { kind }: SealedFormat, what: string): SangamError {
  return new SangamError(
    'SANGAM_DAMAGED_STATE',
    `The ${kind} file ${storage.location}/${path} is damaged: it ${what}.`,
  );
}
