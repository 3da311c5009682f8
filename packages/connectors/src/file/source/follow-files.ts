import type { KnownSplit } from '../../driver/source-driver.ts';
import { unreadableFile } from '../file-errors.ts';
import { HEAD_BYTES, headOf, InputFile, SINCE_THE_CHECKPOINT } from './input-file.ts';
import type { ListedFile } from './input-store.ts';
import { type FilePosition, isSameStamp, positionAt, positionOf, type Stamp, unread } from './position.ts';
import type { Reading } from './reading.ts';
import { lookAtEach, type Original, type Recognition, recognise } from './recognise.ts';

interface Known {
  readonly split: KnownSplit;
  readonly fullName: string;
  readonly position: FilePosition;
  /** The file that has its name now. */
  readonly namesake: ListedFile | undefined;
}

type Begun = Known & Original;

const stampKey = ({ bytes, modifiedMs, tag }: Stamp): string => `${bytes}:${tag ?? modifiedMs}`;

/** Works out what has become of a checkpoint's files, by their contents, and says whatever is not as it was. */
export async function followFiles(
  splits: readonly KnownSplit[],
  listing: readonly ListedFile[],
  reading: Reading,
): Promise<Map<string, KnownSplit | null>> {
  const byName = new Map(listing.map((file) => [reading.fullName(file.name), file]));
  const known = splits.map((split): Known => {
    const fullName = reading.fullName(split.id);
    return { split, fullName, position: positionOf(split), namesake: byName.get(fullName) };
  });
  const begun = known.flatMap((it): Begun[] => (it.position.read === null ? [] : [{ ...it, read: it.position.read }]));
  const areUnchanged = await lookAtEach(begun, (it) => isUnchanged(it, reading));
  const unchanged = begun.filter((_, index) => areUnchanged[index]);
  const displaced = begun.filter((_, index) => !areUnchanged[index]);
  const unexplained = new Set(listing);
  for (const { namesake } of unchanged) if (namesake !== undefined) unexplained.delete(namesake);
  const recognitions = await recognise(displaced, [...unexplained], reading);
  for (const { file } of recognitions.values()) unexplained.delete(file);

  const outcome = new Outcome(
    reading,
    unexplained,
    [...recognitions].some(([it, { file }]) => file !== it.namesake),
  );
  for (const it of displaced) {
    const recognition = recognitions.get(it);
    if (recognition === undefined) outcome.missed(it);
    else outcome.found(it, recognition);
  }
  for (const it of known) if (it.position.read === null) outcome.notBegun(it);

  const names = new Set(known.map(({ namesake }) => namesake));
  const newFiles = [...unexplained].filter((file) => !names.has(file));
  await warnOfCopies(unchanged, newFiles, reading);
  const outside = known.filter(({ namesake, split }) => namesake === undefined && !outcome.changes.has(split.id));
  await warnOfOtherPath(outside, outside.length === known.length && newFiles.length > 0, reading);
  return outcome.changes;
}

const headNow = async (file: ListedFile, reading: Reading): Promise<string> =>
  headOf(await new InputFile(file, reading).read(0, HEAD_BYTES));

/** Files that were written together may share their size and time, and then swap names. */
async function isUnchanged({ namesake, read: { file: mark } }: Begun, reading: Reading): Promise<boolean> {
  if (namesake === undefined || !isSameStamp(namesake.stamp, mark)) return false;
  return mark.tag !== undefined || mark.head === undefined || mark.head === (await headNow(namesake, reading));
}

/** Decides, for each split whose file is not as it was, what it becomes. */
class Outcome {
  readonly changes = new Map<string, KnownSplit | null>();
  private readonly unexplainedStamps: Set<string>;

  constructor(
    private readonly reading: Reading,
    /** The files that hold nothing which has been read. */
    private readonly unexplained: ReadonlySet<ListedFile>,
    private readonly hasRenames: boolean,
  ) {
    this.unexplainedStamps = new Set(Array.from(unexplained, ({ stamp }) => stampKey(stamp)));
  }

  found({ split, read, namesake }: Begun, { file, mark, growth }: Recognition): void {
    const { id, ended } = split;
    const isRenamed = file !== namesake;
    const subject = isRenamed ? `${file.name}, which was ${id},` : id;
    if (growth === 'unreadable') {
      const problem = `${subject} has grown ${SINCE_THE_CHECKPOINT}, but`;
      const reason = 'it is compressed or re-encoded, or its last line had no end';
      if (!ended) throw unreadableFile(id, `${problem} ${reason}. Put the earlier file back, or start the job afresh`);
      this.warn('grown', `${problem} what was added is not read: ${reason}. Put new records in a new file.`);
      this.changes.set(id, { ...split, id: file.name });
      return;
    }
    if (growth === 'readable') this.warn('grown', `${subject} has grown ${SINCE_THE_CHECKPOINT}, and is read on.`);
    else if (isRenamed) this.warn('renamed', `${file.name} holds what was read as ${id}, which is not read again.`);
    const position = positionAt({ ...read, file: mark });
    this.changes.set(id, { id: isRenamed ? file.name : id, position, ended: ended && growth === 'none' });
  }

  /** One that is unfinished and gone stays as it is, and its reader says so. */
  missed({ split: { id, ended }, namesake }: Begun): void {
    if (namesake === undefined) return;
    const isNameFree = this.unexplained.has(namesake);
    if (!ended) {
      throw unreadableFile(
        id,
        `it has changed ${SINCE_THE_CHECKPOINT}, and no file at the source's path holds the part that was read. ` +
          'Put the earlier file back, let the path cover its new name, or start the job afresh',
      );
    }
    // Where others were renamed, this is the oldest of a rotation. Alone, it may as well be an edit of what was read.
    if (this.hasRenames || !isNameFree) this.changes.set(id, null);
    if (!isNameFree) return;
    const fate = this.hasRenames
      ? 'Since other files were rotated, it is read as a new file.'
      : 'It is not read again, which could repeat records. If its records are new, rename it and resume again.';
    this.warn('replaced', `${id} was read to its end, and has been replaced ${SINCE_THE_CHECKPOINT}. ${fate}`);
  }

  /** Nothing of it has been delivered, so it is enough that its contents are found under some name. */
  notBegun({ split: { id, ended }, position: { listed }, namesake }: Known): void {
    const isElsewhere = listed !== undefined && this.unexplainedStamps.has(stampKey(listed));
    if (namesake === undefined) {
      if (isElsewhere) this.changes.set(id, null);
    } else if (!this.unexplained.has(namesake)) {
      this.changes.set(id, null);
      if (ended || isElsewhere) return;
      this.warn('lost', `${id} was yet to be read, and another file has taken its name. Check that it has a new one.`);
    } else if (listed === undefined || !isSameStamp(listed, namesake.stamp)) {
      this.changes.set(id, { id, position: unread(namesake.stamp), ended: false });
    }
  }

  private warn(kind: string, message: string): void {
    this.reading.context.log.warn({ kind }, message);
  }
}

/** Two files may be alike by right, so a copy beside its original is read. */
async function warnOfCopies(
  unchanged: readonly Begun[],
  files: readonly ListedFile[],
  reading: Reading,
): Promise<void> {
  const sizes = new Set(unchanged.map(({ read }) => read.file.bytes));
  const ids = new Map(unchanged.map(({ read, split }) => [`${read.file.bytes}:${read.file.head}`, split.id]));
  await lookAtEach(
    files.filter(({ stamp }) => sizes.has(stamp.bytes)),
    async (file) => {
      const id = ids.get(`${file.stamp.bytes}:${await headNow(file, reading)}`);
      if (id === undefined) return;
      const message = `${file.name} is new and is read, though it looks like a copy of ${id}, which is still there.`;
      reading.context.log.warn({ kind: 'copy' }, message);
    },
  );
}

/** Finished files that are gone are usual, as long as the path still covers some. */
async function warnOfOtherPath(outside: readonly Known[], isAll: boolean, reading: Reading): Promise<void> {
  const { source, context } = reading;
  const pending = outside.find(({ split }) => !split.ended)?.split.id;
  const example = pending ?? (isAll ? outside[0]?.split.id : undefined);
  if (example === undefined) return;
  if (pending !== undefined && (await reading.storeOf(pending).stamp(pending)) === undefined) return;
  context.log.warn(
    { kind: 'other-path' },
    `Source '${context.name}' now names ${source.path}, which does not cover ${isAll ? 'any' : 'all'} of the files ` +
      `in its checkpoint, such as ${example}. Those that were not finished are still read, and the new files as well, ` +
      'on top of the saved state. To read the new files alone, start the job afresh.',
  );
}
