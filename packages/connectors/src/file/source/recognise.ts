import { crc32 } from '@node-rs/crc32';
import { outOfRange } from '@sangam/base';
import { CR, LF } from '../../text/frames.ts';
import { UTF8 } from './encodings.ts';
import { gunzipped, isGzip } from './gzip.ts';
import { HEAD_BYTES, headOf, InputFile } from './input-file.ts';
import type { ListedFile } from './input-store.ts';
import { type FileMark, type InParquet, type InText, restamped } from './position.ts';
import type { Reading } from './reading.ts';

const UNPACKED_CHUNK_BYTES = 256 * 1024;
const FILES_AT_ONCE = 8;

/** A file that a checkpoint has read from. */
export interface Original {
  readonly fullName: string;
  readonly read: InText | InParquet;
}

/** Where an original's contents are now. */
export interface Recognition {
  readonly file: ListedFile;
  readonly mark: FileMark;
  /** With `unreadable`, the file has more than before, but the position does not lie between its records. */
  readonly growth: 'none' | 'readable' | 'unreadable';
}

/** A beginning of a file that equals all that was checked of some originals. */
interface Match<T> {
  readonly originals: Set<T>;
  readonly endsLine: boolean;
  /** How long the contents are, or at least that they are longer than this beginning. */
  readonly seenBytes: number;
  readonly isUnpacked: boolean;
}

interface Candidate<T> {
  readonly file: ListedFile;
  readonly mark: FileMark;
  readonly isPacked: boolean;
  /** The longest first. */
  readonly matches: readonly Match<T>[];
}

/** The originals by their checksums. A file is read beyond its top only if that is the top of one of them. */
class Checksums<T extends Original> {
  private readonly originals = new Map<string, Map<string | undefined, Set<T>>>();
  /** The lengths to check, by head. Those that a head cannot rule out are under undefined. */
  private readonly lengths = new Map<string | undefined, Set<number>>();

  constructor(originals: readonly T[]) {
    for (const original of originals) {
      const { checkedBytes, checksum, head } = original.read.file;
      const byHead = this.originals.get(`${checkedBytes}:${checksum}`) ?? new Map<string | undefined, Set<T>>();
      this.originals.set(
        `${checkedBytes}:${checksum}`,
        byHead.set(head, (byHead.get(head) ?? new Set<T>()).add(original)),
      );
      const filter = checkedBytes < HEAD_BYTES ? undefined : head;
      this.lengths.set(filter, (this.lengths.get(filter) ?? new Set<number>()).add(checkedBytes));
    }
  }

  async matchesIn(chunks: AsyncIterable<Buffer>, isUnpacked: boolean): Promise<Match<T>[]> {
    const found: Pick<Match<T>, 'originals' | 'endsLine'>[] = [];
    let top: Buffer | undefined;
    let lengths: number[] = [];
    let [seenBytes, checksum] = [0, 0];
    for await (const chunk of chunks) {
      if (top === undefined) {
        top = chunk;
        const all = [undefined, headOf(top)].flatMap((head) => [...(this.lengths.get(head) ?? [])]);
        lengths = [...new Set(all)].sort((a, b) => b - a);
      }
      if (lengths.length === 0) {
        seenBytes += chunk.length;
        break;
      }
      let from = 0;
      while ((lengths.at(-1) ?? Number.POSITIVE_INFINITY) <= seenBytes + chunk.length) {
        const length = lengths.pop() ?? outOfRange();
        const to = length - seenBytes;
        checksum = crc32(chunk.subarray(from, to), checksum);
        from = to;
        const byHead = this.originals.get(`${length}:${checksum}`);
        for (const head of byHead === undefined ? [] : [undefined, headOf(top.subarray(0, length))]) {
          const originals = byHead?.get(head);
          if (originals !== undefined)
            found.push({ originals, endsLine: chunk[to - 1] === LF || chunk[to - 1] === CR });
        }
      }
      seenBytes += chunk.length;
      if (lengths.length === 0 && from < chunk.length) break;
      checksum = crc32(chunk.subarray(from), checksum);
    }
    return found.reverse().map((match) => ({ ...match, seenBytes, isUnpacked }));
  }
}

async function candidateOf<T extends Original>(
  file: ListedFile,
  checksums: Checksums<T>,
  reading: Reading,
): Promise<Candidate<T>> {
  const input = new InputFile(file, reading);
  const matches = await checksums.matchesIn(input.sample(), false);
  const top = await input.sample().next();
  const isPacked = !top.done && isGzip(top.value);
  // Log rotation compresses files too.
  if (isPacked)
    matches.push(...(await checksums.matchesIn(gunzipped(file.name, input.sample(), UNPACKED_CHUNK_BYTES), true)));
  return { file, mark: input.mark, isPacked, matches };
}

function recognitionOf<T extends Original>({ read }: T, candidate: Candidate<T>, match: Match<T>): Recognition | null {
  const { file, isPacked } = candidate;
  const { bytes, checkedBytes } = read.file;
  const { isUnpacked, endsLine, seenBytes } = match;
  const nowBytes = isUnpacked ? (checkedBytes === bytes ? seenBytes : bytes) : file.stamp.bytes;
  if (nowBytes < bytes || ('rows' in read && (isUnpacked || nowBytes > bytes))) return null;
  const mark = isUnpacked ? candidate.mark : restamped(read.file, file.stamp);
  if (nowBytes === bytes) return { file, mark, growth: 'none' };
  const isPlain = 'offset' in read && read.encoding === UTF8 && (isUnpacked || !isPacked);
  return { file, mark, growth: isPlain && (read.offset < checkedBytes || endsLine) ? 'readable' : 'unreadable' };
}

/** Runs a look at each of many files, a few at a time. */
export async function lookAtEach<T, R>(files: readonly T[], look: (file: T) => Promise<R>): Promise<R[]> {
  const results: R[] = [];
  for (let first = 0; first < files.length; first += FILES_AT_ONCE) {
    results.push(...(await Promise.all(files.slice(first, first + FILES_AT_ONCE).map(look))));
  }
  return results;
}

/** Pairs originals with the files that now hold what was read of them. No file stands for two. */
export async function recognise<T extends Original>(
  originals: readonly T[],
  files: readonly ListedFile[],
  reading: Reading,
): Promise<Map<T, Recognition>> {
  const recognitions = new Map<T, Recognition>();
  if (originals.length === 0) return recognitions;
  const checksums = new Checksums(originals);
  const candidates = new Set(await lookAtEach(files, (file) => candidateOf(file, checksums, reading)));
  const byName = new Map(originals.map((original) => [original.fullName, original]));

  const pair = (candidate: Candidate<T>, mayHaveGrown: boolean, mayHaveMoved: boolean): void => {
    const namesake = byName.get(reading.fullName(candidate.file.name));
    for (const match of candidate.matches) {
      const own = namesake !== undefined && match.originals.has(namesake) ? [namesake] : [];
      for (const original of mayHaveMoved ? match.originals : own) {
        const recognition = recognitionOf(original, candidate, match);
        if (recognition === null || (recognition.growth !== 'none' && !mayHaveGrown)) continue;
        recognitions.set(original, recognition);
        match.originals.delete(original);
        candidates.delete(candidate);
        return;
      }
    }
  };
  // The surest pairs come first, since files may begin alike.
  for (const mayHaveGrown of [false, true]) {
    for (const mayHaveMoved of [false, true])
      for (const candidate of candidates) pair(candidate, mayHaveGrown, mayHaveMoved);
  }
  return recognitions;
}
