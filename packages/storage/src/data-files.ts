import { crc32 } from 'node:zlib';
import { SangamError } from '@sangam/base';
import type { KeyGroupRange } from '@sangam/records';
import { z } from 'zod';
import type { Attempt, FileRef } from './checkpoint.ts';
import type { Storage } from './storage.ts';

// A data file is "SGD", a version byte, a JSON header, and the sections that the header lists, end to end.
const MAGIC = 'SGD';
const VERSION = 1;
const PREAMBLE_BYTES = 4;
/** A second request takes longer than reading this much that is not needed. */
const READ_WHOLE_BYTES = 256 * 1024;

const headerSchema = z.object({
  shapes: z.array(z.string()),
  /** Key group, length and CRC-32 of each section, by rising key group. */
  sections: z.array(z.tuple([z.int(), z.int(), z.int()])),
});

/** The bytes of one key group. */
export interface Section {
  readonly group: number;
  readonly bytes: Buffer;
}

export interface DataFile {
  /** The object shapes that records in the sections may refer to. */
  readonly shapes: readonly string[];
  /** By rising key group. */
  readonly sections: readonly Section[];
}

/** Writes one subtask's immutable checkpoint files. */
export class DataFileWriter {
  private written = 0;
  private readonly underWay = new Set<Promise<void>>();
  private isClosed = false;

  constructor(
    private readonly storage: Storage,
    private readonly attempt: Attempt,
    private readonly subtask: number,
  ) {}

  /**
   * `checkpointId` is the first checkpoint that could need the file. It is removed once a checkpoint of that id or a
   * later one completes without listing it. The sections are copied before this returns.
   */
  async write(checkpointId: number, { shapes, sections }: DataFile): Promise<FileRef> {
    if (this.isClosed) throw new SangamError('SANGAM_FENCED', 'The attempt has ended.');
    const index = sections.map(({ group, bytes }) => [group, bytes.length, crc32(bytes)]);
    const header = Buffer.from(`${MAGIC}${String.fromCharCode(VERSION)}${JSON.stringify({ shapes, sections: index })}`);
    const file = Buffer.concat([header, ...sections.map((section) => section.bytes)]);
    const { epoch, number } = this.attempt;
    const name = `data/e${epoch}-a${number}-c${checkpointId}-s${this.subtask}-${this.written++}.sgd`;
    const ref = { name, bytes: file.length, headerBytes: header.length, headerChecksum: crc32(header) };
    const putting = this.storage.put(name, file);
    this.underWay.add(putting);
    await putting.finally(() => this.underWay.delete(putting));
    return ref;
  }

  /** Once it resolves no more files appear, so the job's directory can be removed for good. */
  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.allSettled(this.underWay);
  }
}

/** Which attempt wrote a file and for which checkpoint, or undefined for a name that is not a data file's. */
export function originOfDataFile(name: string): { attempt: Attempt; checkpointId: number } | undefined {
  const match = /^data\/e(\d+)-a(\d+)-c(\d+)-/.exec(name);
  if (match === null) return undefined;
  return { attempt: { epoch: Number(match[1]), number: Number(match[2]) }, checkpointId: Number(match[3]) };
}

/** Reads and verifies the sections of a range of key groups, or all of them. */
export async function readDataFile(storage: Storage, ref: FileRef, groups?: KeyGroupRange): Promise<DataFile> {
  if (groups === undefined || ref.bytes <= READ_WHOLE_BYTES) return (await readWhole(storage, ref, groups)).file;
  return parse(storage.location, ref, groups, (start, end) => storage.get(ref.name, { start, end }));
}

/** Copies a file, unless it is damaged. */
export async function copyDataFile(ref: FileRef, from: Storage, to: Storage): Promise<void> {
  await to.put(ref.name, (await readWhole(from, ref, undefined)).bytes);
}

async function readWhole(
  storage: Storage,
  ref: FileRef,
  groups: KeyGroupRange | undefined,
): Promise<{ bytes: Buffer; file: DataFile }> {
  const bytes = await storage.get(ref.name);
  if (bytes === undefined) throw damagedFile(storage.location, ref, 'is missing');
  return { bytes, file: await parse(storage.location, ref, groups, async (start, end) => bytes.subarray(start, end)) };
}

async function parse(
  location: string,
  ref: FileRef,
  groups: KeyGroupRange | undefined,
  get: (start: number, end: number) => Promise<Buffer | undefined>,
): Promise<DataFile> {
  const damaged = (what: string): SangamError => damagedFile(location, ref, what);
  const read = async (start: number, end: number): Promise<Buffer> => {
    const bytes = start === end ? Buffer.alloc(0) : await get(start, end);
    if (bytes === undefined) throw damaged('is missing');
    if (bytes.length !== end - start) throw damaged(`is cut short: it should have ${ref.bytes} bytes`);
    return bytes;
  };

  const head = await read(0, ref.headerBytes);
  if (crc32(head) !== ref.headerChecksum) throw damaged('is damaged: its header fails its checksum');
  if (head[MAGIC.length] !== VERSION) {
    throw new SangamError(
      'SANGAM_INCOMPATIBLE_STATE',
      `The checkpoint file ${location}/${ref.name} has format ${head[MAGIC.length]}, which needs a newer Sangam.`,
    );
  }
  const header = headerSchema.parse(JSON.parse(head.toString('utf8', PREAMBLE_BYTES)));

  let offset = ref.headerBytes;
  const wanted = header.sections
    .map(([group, length, checksum]) => {
      offset += length;
      return { group, checksum, start: offset - length, end: offset };
    })
    .filter(({ group }) => groups === undefined || (group >= groups.first && group < groups.end));
  const base = wanted[0]?.start ?? 0;
  const body = await read(base, wanted.at(-1)?.end ?? 0);
  const sections = wanted.map(({ group, checksum, start, end }) => {
    const bytes = body.subarray(start - base, end - base);
    if (crc32(bytes) !== checksum) throw damaged(`is damaged: key group ${group} fails its checksum`);
    return { group, bytes };
  });
  return { shapes: header.shapes, sections };
}

function damagedFile(location: string, ref: FileRef, what: string): SangamError {
  return new SangamError('SANGAM_DAMAGED_STATE', `The checkpoint file ${location}/${ref.name} ${what}.`);
}
