import type { Framer } from '../../text/frames.ts';
import type { TextBatch, TextPoint } from '../../text/text-batch.ts';

/** Where a file's records start, and how they are cut and decoded. It follows from the file's top alone. */
export interface Layout {
  readonly start: TextPoint;
  readonly framer: Framer;
  /** Whether a line is not enough to tell where a record is. */
  readonly showsOffsets?: boolean;
  /** Gives the decoder for the records of one batch. */
  decoderFor(batch: TextBatch): (index: number) => unknown;
}

/** The top of a file. */
export interface Sample {
  readonly name: string;
  readonly bytes: Buffer;
  /** The bytes as Latin-1. */
  readonly view: string;
  readonly isWhole: boolean;
  /** Whether a longer sample can be had. */
  readonly mayGrow: boolean;
  /** The offset after the byte-order mark, `skipLines` and the comments at the top. */
  readonly top: number;
  readonly notText: string;
  pointAt(offset: number): TextPoint;
}
