/** Runs a sink's asynchronous steps one after another, and knows how much is waiting. A failure stops it for good. */
export class WriteQueue {
  private tail: Promise<unknown> = Promise.resolve();
  private waitingSize = 0;
  private isClosed = false;
  private hasFailed = false;
  private room: { readonly promise: Promise<void>; open(): void } | null = null;

  constructor(
    private readonly capacity: number,
    private readonly fail: (error: unknown) => void,
  ) {}

  get hasRoom(): boolean {
    return this.waitingSize < this.capacity;
  }

  /** The result rejects if this step or an earlier one fails. It need not be awaited: `fail` hears of that too. */
  add(size: number, step: () => unknown): Promise<unknown> {
    this.waitingSize += size;
    this.tail = this.tail.then(() => {
      if (this.isClosed) throw new Error('The sink was closed before it had written everything.');
      return step();
    });
    const release = (): void => {
      this.waitingSize -= size;
      if (!this.hasRoom) return;
      this.room?.open();
      this.room = null;
    };
    this.tail.then(release, (error) => {
      if (!this.hasFailed && !this.isClosed) this.fail(error);
      this.hasFailed = true;
      release();
    });
    return this.tail;
  }

  ready(): Promise<void> {
    if (this.hasRoom) return Promise.resolve();
    if (this.room === null) {
      let open = (): void => {};
      const promise = new Promise<void>((resolve) => {
        open = resolve;
      });
      this.room = { promise, open };
    }
    return this.room.promise;
  }

  /** Drops the steps that have not begun, and waits for the one that has. */
  async close(): Promise<void> {
    this.isClosed = true;
    await this.tail.catch(() => {});
  }
}
