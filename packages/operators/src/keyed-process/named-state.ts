import type { ByteWriter } from '@sangam/records';
import type { Expiry } from './expiry.ts';

/** What the object costs besides its contents. */
export const STATE_BYTES = 100;
export const STAMP_BYTES = 8;

/** One named piece of one key's state. Each value in it has a stamp, by which it expires. */
export interface NamedState {
  readonly kind: 'value' | 'list' | 'map';
  readonly name: string;
  /** The key's next one. */
  next: NamedState | undefined;
  readonly isEmpty: boolean;
  readonly memoryBytes: number;
  /** Since `track`. True if that was never called. */
  readonly isChanged: boolean;
  track(): void;
  /** Called after a call that has changed the key's state. */
  settle?(): void;
  /** Removes what has expired, and tells whether anything had. */
  prune(expiry: Expiry): boolean;
  /** Writes the name of its form, its own name and its contents: with `onlyChanges`, those since `track` if it can. */
  write(writer: ByteWriter, onlyChanges: boolean): void;
  /** For `inspect`. */
  contents(): unknown;
}
