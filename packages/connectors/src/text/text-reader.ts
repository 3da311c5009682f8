import { SangamError } from '@sangam/base';
import { MAX_RECORD_BYTES, RECORD_TOO_LARGE } from '../formats/limits.ts';
import { CR, type Framer, LF } from './frames.ts';
import { FramedBatch, oversizedLine, type TextBatch, type TextPoint } from './text-batch.ts';

const BATCH_RECORDS = 1000;
const SMALLEST_PIECE_BYTES = 4 * 1024;
/** A larger string would go to V8's large-object space, where it costs a mapping of its own. */
const LARGEST_PIECE_BYTES = 120 * 1024;
const SHOWN_BYTES = 1024;

export interface TextInput {
  /** Names the input in errors. */
  readonly name: string;
  readonly chunks: AsyncIterator<Buffer>;
  /** Where the first chunk starts. */
  readonly start: TextPoint;
  readonly framer: Framer;
  /** The reason to give for a record that is not UTF-8. */
  readonly notUtf8: string;
}

function firstLineEnd(bytes: Buffer): number {
  const lf = bytes.indexOf(LF);
  const cr = bytes.subarray(0, lf === -1 ? undefined : lf).indexOf(CR);
  return cr === -1 ? lf : cr;
}

/** Cuts a stream of UTF-8 into batches of whole records. */
export class TextReader {
  private unread: Buffer = Buffer.alloc(0);
  private point: TextPoint;
  private hasEnded = false;
  private pieceBytes = SMALLEST_PIECE_BYTES;

  constructor(private readonly input: TextInput) {
    this.point = input.start;
  }

  /** Gives null at the end. A batch may be empty, if it skipped blank lines. */
  async next(): Promise<TextBatch | null> {
    const { framer, name, notUtf8 } = this.input;
    for (let size = this.pieceBytes; ; ) {
      const piece = this.unread.subarray(0, size);
      const isAll = piece.length === this.unread.length;
      const view = piece.toString('latin1');
      const frames = framer(view, isAll && this.hasEnded, this.point.line);
      if (frames.consumed > 0 || frames.starts.length > 0) {
        const batch = new FramedBatch(piece, view, frames, this.point, notUtf8);
        const wantedBytes = Math.ceil((frames.consumed / Math.max(1, batch.count)) * BATCH_RECORDS);
        this.pieceBytes = Math.min(Math.max(wantedBytes, SMALLEST_PIECE_BYTES), LARGEST_PIECE_BYTES);
        this.unread = this.unread.subarray(frames.consumed);
        this.point = batch.end;
        return batch;
      }
      if (frames.fault !== undefined) {
        throw new SangamError('SANGAM_CONNECTOR', `Cannot read ${name} past line ${this.point.line}: ${frames.fault}.`);
      }
      if (isAll && this.hasEnded) return null;
      if (piece.length > MAX_RECORD_BYTES) return this.skipOversized();
      // Doubling keeps the work on one long record linear.
      size = Math.min(Math.max(size, 2 * piece.length), MAX_RECORD_BYTES + 1);
      if (isAll) await this.fill(Math.min(2 * piece.length, size));
    }
  }

  /** Reads at least one chunk. A whole line never waits for more, since a socket may have no more to give. */
  private async fill(wantedBytes: number): Promise<void> {
    const parts = [this.unread];
    let bytes = this.unread.length;
    for (let chunk = await this.pull(); chunk !== null; chunk = await this.pull()) {
      parts.push(chunk);
      bytes += chunk.length;
      if (bytes >= wantedBytes || (this.input.framer.cutsLines && firstLineEnd(chunk) !== -1)) break;
    }
    this.unread = Buffer.concat(parts, bytes);
  }

  private async pull(): Promise<Buffer | null> {
    const { done, value } = await this.input.chunks.next();
    this.hasEnded = done === true;
    return done ? null : value;
  }

  /** Only a line has an end that can be found without understanding it. */
  private async skipOversized(): Promise<TextBatch> {
    const start = this.point;
    if (!this.input.framer.cutsLines) {
      throw new SangamError(
        'SANGAM_LIMIT',
        `Cannot read the record in ${this.input.name} at line ${start.line}: ${RECORD_TOO_LARGE}. ` +
          'Look there for a quote or bracket that is not closed. If quotes are plain text in a CSV file, set quote: false.',
      );
    }
    const beginning = this.unread.toString('utf8', 0, SHOWN_BYTES);
    let { offset } = start;
    for (let chunk: Buffer | null = this.unread; chunk !== null; chunk = await this.pull()) {
      const lineEnd = firstLineEnd(chunk);
      const passed = lineEnd === -1 ? chunk.length : lineEnd;
      offset += passed;
      this.unread = chunk.subarray(passed);
      if (lineEnd !== -1) break;
    }
    this.point = { offset, line: start.line };
    return oversizedLine(beginning, start, this.point);
  }
}
