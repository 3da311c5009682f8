/**
 * A tree of whole, durable files. Paths are relative and use `/`. A file is either all there or absent, and is durable
 * when the call that wrote it resolves. A call that cannot be served rejects with SANGAM_UNAVAILABLE, and a write that
 * rejects may still have happened.
 */
export interface Storage {
  /** An absolute directory or an `s3://` address, which opens the same storage again. */
  readonly location: string;
  put(path: string, bytes: Uint8Array): Promise<void>;
  /** Writes only if the path is free, and tells whether it was. Of two racing calls, one wins. */
  create(path: string, bytes: Uint8Array): Promise<boolean>;
  /** Undefined when there is no such file. A range, whose end is exclusive, is cut at the end of the file. */
  get(path: string, range?: { start: number; end: number }): Promise<Buffer | undefined>;
  /** The paths of all files below a directory, at any depth, sorted. `''` is the root. */
  list(directory: string): Promise<string[]>;
  /** Paths that do not exist are passed over. */
  delete(paths: readonly string[]): Promise<void>;
  /** The part of this storage below a directory. */
  within(directory: string): Storage;
}
