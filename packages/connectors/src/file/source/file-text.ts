import { isAscii } from 'node:buffer';
import { detectEncoding, transcoded, UTF8 } from './encodings.ts';
import { gunzipped, isGzip } from './gzip.ts';
import type { InputFile } from './input-file.ts';
import type { ReadBudget } from './read-budget.ts';

const SNIFFED_BYTES = 1024;
const SAMPLE_STEP_BYTES = 64 * 1024;
const LARGEST_INFLATED_CHUNK_BYTES = 256 * 1024;

export interface Prefix {
  readonly bytes: Buffer;
  /** Whether this is all that there is. */
  readonly isWhole: boolean;
}

async function prefixOf(chunks: AsyncIterable<Buffer>, mostBytes: number): Promise<Prefix> {
  const parts: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of chunks) {
    parts.push(chunk);
    bytes += chunk.length;
    if (bytes > mostBytes) return { bytes: Buffer.concat(parts, mostBytes), isWhole: false };
  }
  return { bytes: Buffer.concat(parts), isWhole: true };
}

async function* withoutFirst(chunks: AsyncIterable<Buffer>, bytes: number): AsyncGenerator<Buffer> {
  let left = bytes;
  for await (const chunk of chunks) {
    if (chunk.length > left) yield chunk.subarray(left);
    left = Math.max(0, left - chunk.length);
  }
}

/** A file's text as UTF-8, however it is compressed and encoded. */
export class FileText {
  private constructor(
    private readonly file: InputFile,
    private readonly isCompressed: boolean,
    readonly encoding: string,
  ) {}

  static async open(file: InputFile, declaredEncoding: string | null): Promise<FileText> {
    const stored = await prefixOf(file.sample(), SNIFFED_BYTES);
    const isCompressed = isGzip(stored.bytes);
    const prefix = isCompressed ? await new FileText(file, true, UTF8).prefix(SNIFFED_BYTES) : stored;
    return new FileText(file, isCompressed, detectEncoding(file.name, prefix.bytes, declaredEncoding));
  }

  /** Whether an offset in the text is one in the file. */
  get isPlain(): boolean {
    return !this.isCompressed && this.encoding === UTF8;
  }

  prefix(mostBytes: number): Promise<Prefix> {
    return prefixOf(this.decoded(this.file.sample(), SAMPLE_STEP_BYTES), mostBytes);
  }

  async isAsciiUpTo(offset: number): Promise<boolean> {
    let left = offset;
    for await (const chunk of this.decoded(this.file.chunks(0), SAMPLE_STEP_BYTES)) {
      if (!isAscii(chunk.subarray(0, left))) return false;
      left -= chunk.length;
      if (left <= 0) return true;
    }
    return false;
  }

  /** Only a plain file can seek. Any other is decoded again up to the offset. */
  chunks(offset: number, budget: ReadBudget): AsyncGenerator<Buffer> {
    if (this.isPlain) return this.file.chunks(offset);
    const inflatedBytes = Math.min(budget.chunkBytes, LARGEST_INFLATED_CHUNK_BYTES);
    return withoutFirst(this.decoded(this.file.chunks(0), inflatedBytes), offset);
  }

  private decoded(stored: AsyncIterable<Buffer>, inflatedBytes: number): AsyncIterable<Buffer> {
    const { name } = this.file;
    const bytes = this.isCompressed ? gunzipped(name, stored, inflatedBytes) : stored;
    return this.encoding === UTF8 ? bytes : transcoded(name, bytes, this.encoding);
  }
}
