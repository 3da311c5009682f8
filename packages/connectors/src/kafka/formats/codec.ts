import type { Payload } from '../records/batch-builder.ts';

export interface Decoder {
  readonly isText: boolean;
  /** Is given messages before `decode` is, to fetch what they need. */
  prepare?(messages: readonly Buffer[]): Promise<void>;
  /** Throws the reason why the message is bad. */
  decode(bytes: Buffer, start: number, end: number): unknown;
}

/** Gives a message's value, where null is a tombstone, or throws the reason why it cannot. */
export type Encoder = (record: unknown) => Payload | null;

export interface Encoders {
  readonly value: Encoder;
  /** Only with a `keyFormat`. */
  readonly key: Encoder | undefined;
}
