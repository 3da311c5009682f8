const BUDGET_BYTES = 8 * 1024 * 1024;
const LARGEST_CHUNK_BYTES = 1024 * 1024;
const SMALLEST_CHUNK_BYTES = 16 * 1024;

/** Lets only so many tasks run at once. Each reader waits in it at most once, which bounds the queue. */
class Semaphore {
  private readonly waiting: (() => void)[] = [];

  constructor(private free: number) {}

  async run<T>(task: () => Promise<T>): Promise<T> {
    if (this.free > 0) this.free--;
    else await new Promise<void>((enter) => this.waiting.push(enter));
    try {
      return await task();
    } finally {
      const next = this.waiting.shift();
      if (next === undefined) this.free++;
      else next();
    }
  }
}

/** What the readers of one subtask share, so that thousands of files take no more descriptors than a few. */
export class ReadBudget {
  readonly descriptors = new Semaphore(16);
  /** Working out a file's layout takes a sample that is larger than its share. */
  readonly samples = new Semaphore(8);
  /** Readers that have begun and not ended. */
  readers = 0;

  get chunkBytes(): number {
    const share = Math.floor(BUDGET_BYTES / Math.max(1, this.readers));
    return Math.min(Math.max(share, SMALLEST_CHUNK_BYTES), LARGEST_CHUNK_BYTES);
  }
}
