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
  private readBytes = 0;
  private failure: Error | undefined;
  private onProgress = (): void => {};

  constructor(
    private readonly source: Readable,
    private readonly target: Writable,
  ) {
    source.on('data', (chunk: Buffer) => {
      this.readBytes += chunk.length;
      this.take(chunk);
      this.onProgress();
    });
  }

  /**
   * Resolves when the lines within the slot's first `bytes` bytes have left this process, and rejects if they cannot.
   * Calls do not overlap, since checkpoints do not.
   */
  async delivered(bytes: number): Promise<void> {
    while (this.readBytes < bytes && this.failure === undefined) {
      await new Promise<void>((resolve) => {
        this.onProgress = resolve;
      });
    }
    await this.written;
    if (this.failure !== undefined) throw this.failure;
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
        if (error) this.fail(error);
        else if (!hasRoom) this.source.resume();
      });
      if (!hasRoom && this.isHoldingBack) this.source.pause();
    });
  }

  private fail(error: Error): void {
    this.failure ??= error;
    // The slot learns through its own writes that nobody reads them any more.
    this.source.destroy();
    this.onProgress();
  }
}
