import { SangamError } from '@sangam/base';
import type { StagedPart } from './sink-state.ts';

/** Output that nobody sees until it is published. Its asynchronous methods are called one at a time. */
export interface StagedFile {
  add(chunk: Buffer): void;
  /** Writes what has been added, as far as that is worth it. */
  drain(): Promise<void>;
  /** Makes it durable. */
  seal(): Promise<StagedPart>;
  discard(): Promise<void>;
}

/** Where a sink's parts lie: in a directory, or below a prefix in S3. */
export interface PartStore {
  create(): Promise<void>;
  /** Streams at least the names of a lineage that have one of the forms. The listing may be very long. */
  names(forms: readonly RegExp[], lineage: string): AsyncIterable<string>;
  stage(name: string): StagedFile;
  /**
   * Shows a staged part, and takes the staged one away in the same step. So however often this is tried and by whom, the
   * part appears once, even if a consumer has moved it on. Gives false if neither exists.
   */
  publish(part: StagedPart): Promise<boolean>;
  /** Makes an empty file. */
  touch(name: string): Promise<void>;
  /** Takes a name that `names` gave, or that was touched. */
  remove(name: string): Promise<void>;
  /** Makes what was published durable. */
  sync(): Promise<void>;
}

export function partExists(path: string): SangamError {
  return new SangamError(
    'SANGAM_CONNECTOR',
    `${path} already exists: another job that started from the same state writes to this directory. ` +
      'Stop one of the two, or give it a directory of its own.',
  );
}
