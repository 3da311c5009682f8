import type { Readable, Writable } from 'node:stream';

const NEWLINE = 0x0a;
/** A line that grows past this is passed on in pieces. */
const LONGEST_LINE_BYTES = 64 * 1024 * 1024;

/** Copies a slot's output to a stream that other slots share, in whole lines and no faster than it is taken. */
export class LineRelay {
  private partial: Buffer[] = [];
  private partialBytes = 0;
  private written: Promise<void> = Promise.resolve();
  private isHoldingBack = true;

  constructor(
    private readonly source: Readable,
    private readonly target: Writable,
  ) {
    source.on('data', (chunk: Buffer) => this.take(chunk));
  }

  /** Once the slot is gone, no more is left than its pipe holds. */
  readToEnd(): void {
    this.isHoldingBack = false;
    this.source.resume();
  }

  /** Resolves when all is written. An unfinished last line is kept only if the slot did not die in the middle of it. */
  flush({ keepUnfinished }: { keepUnfinished: boolean }): Promise<void> {
    if (keepUnfinished && this.partialBytes > 0) this.take(Buffer.from([NEWLINE]));
    return this.written;
  }

  private take(chunk: Buffer): void {
    const isTooLong = this.partialBytes > LONGEST_LINE_BYTES;
    const end = isTooLong ? chunk.length : chunk.lastIndexOf(NEWLINE) + 1;
    if (end > 0) {
      const lines = chunk.subarray(0, end);
      this.write(this.partialBytes === 0 ? lines : Buffer.concat([...this.partial, lines]));
      this.partial = [];
      this.partialBytes = 0;
    }
    if (end === chunk.length) return;
    this.partial.push(chunk.subarray(end));
    this.partialBytes += chunk.length - end;
  }

  private write(lines: Buffer): void {
    this.written = new Promise((resolve) => {
      const hasRoom = this.target.write(lines, (error) => {
        resolve();
        // The slot learns through its own writes that nobody reads them any more.
        if (error) this.source.destroy();
        else if (!hasRoom) this.source.resume();
      });
      if (!hasRoom && this.isHoldingBack) this.source.pause();
    });
  }
}
