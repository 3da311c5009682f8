import type { Stamp } from './position.ts';

export interface ListedFile {
  readonly name: string;
  readonly stamp: Stamp;
}

/** Where a source's files lie: on a disk, or in S3. Names are spelt as the source's path is. */
export interface InputStore {
  /** The size of a read below which its cost hardly falls. */
  readonly smallestReadBytes: number;
  /** The files that a path names, sorted. A path that exists is never taken as a glob. */
  list(path: string): Promise<ListedFile[]>;
  /** One spelling for all names of a file. */
  fullName(name: string): string;
  /** Undefined if there is no such file. */
  stamp(name: string): Promise<Stamp | undefined>;
  /** Undefined if the file no longer has the stamp. */
  read(name: string, stamp: Stamp, offset: number, bytes: number): Promise<Buffer | undefined>;
}

/** Such names are work in progress or markers, as `_SUCCESS` is. */
export const isHidden = (baseName: string): boolean => /^[._]/.test(baseName);
