import { isAscii } from 'node:buffer';
import { outOfRange } from '@sangam/base';
import type { JsonReader } from '../formats/json-reader.ts';
import { RECORD_TOO_LARGE } from '../formats/limits.ts';
import { textOf } from '../formats/utf8.ts';
import { countLineEnds, type Frames } from './frames.ts';

/** A point in a stream of UTF-8. Lines count from 1. */
export interface TextPoint {
  readonly offset: number;
  readonly line: number;
}

/** Records of text that were framed together, and are not decoded yet. */
export interface TextBatch {
  readonly count: number;
  /** Throws the reason why a record is not text. */
  text(index: number): string;
  json(index: number, reader: JsonReader): unknown;
  raw(index: number): string;
  startOf(index: number): TextPoint;
  endOf(index: number): TextPoint;
  readonly end: TextPoint;
}

export class FramedBatch implements TextBatch {
  readonly count: number;
  readonly end: TextPoint;
  private readonly isAscii: boolean;
  /** Places are asked for near each other, so each count of lines goes on from the last. */
  private counted = { index: 0, lineEnds: 0 };

  constructor(
    private readonly bytes: Buffer,
    private readonly view: string,
    private readonly frames: Frames,
    private readonly start: TextPoint,
    private readonly notUtf8: string,
  ) {
    this.count = frames.starts.length;
    this.end = { offset: start.offset + frames.consumed, line: start.line + frames.lineEnds };
    this.isAscii = isAscii(bytes);
  }

  text(index: number): string {
    const from = this.frames.starts[index] ?? outOfRange();
    const to = this.frames.ends[index] ?? outOfRange();
    return this.isAscii ? this.view.slice(from, to) : textOf(this.bytes, from, to, this.notUtf8);
  }

  json(index: number, reader: JsonReader): unknown {
    const { starts, ends } = this.frames;
    return (
      reader.byTemplate(this.bytes, starts[index] ?? outOfRange(), ends[index] ?? outOfRange()) ??
      reader.parse(this.text(index))
    );
  }

  raw(index: number): string {
    const { starts, ends } = this.frames;
    return this.bytes.toString('utf8', starts[index] ?? outOfRange(), ends[index] ?? outOfRange());
  }

  startOf(index: number): TextPoint {
    return this.pointAt(this.frames.starts[index] ?? outOfRange());
  }

  endOf(index: number): TextPoint {
    return this.pointAt(this.frames.ends[index] ?? outOfRange());
  }

  private pointAt(index: number): TextPoint {
    const { view, counted } = this;
    const passed = countLineEnds(view, counted.index, index) - countLineEnds(view, index, counted.index);
    this.counted = { index, lineEnds: counted.lineEnds + passed };
    return { offset: this.start.offset + index, line: this.start.line + this.counted.lineEnds };
  }
}

/** One line that is past the limit, of which only the beginning was kept. */
export function oversizedLine(beginning: string, start: TextPoint, end: TextPoint): TextBatch {
  const refuse = (): never => {
    throw new Error(RECORD_TOO_LARGE);
  };
  return {
    count: 1,
    text: refuse,
    json: refuse,
    raw: () => `${beginning}…`,
    startOf: () => start,
    endOf: () => end,
    end,
  };
}
