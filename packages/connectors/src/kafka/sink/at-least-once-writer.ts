import type { SubtaskState } from '@sangam/storage';
import { stateOf } from '../../commit/log-state.ts';
import type { SinkWriter } from '../../driver/sink-driver.ts';
import type { OutgoingBatch } from '../wire/write-requests.ts';
import type { Batcher } from './batcher.ts';
import { KAFKA_DIALECT } from './dialect.ts';

/** As much again may be on its way. */
const WAITING_BYTES = 4 << 20;

/** Sends at once. What is written while one send is under way goes together in the next. */
export class AtLeastOnceWriter implements SinkWriter {
  /** Set while a send waits for its turn, and settles when it has taken the batches. */
  private taken: Promise<unknown> | undefined;
  private delivered: Promise<void> = Promise.resolve();

  constructor(
    private readonly batcher: Batcher,
    private readonly deliver: (batches: readonly OutgoingBatch[]) => Promise<void>,
    private readonly fail: (error: unknown) => void,
    /** What it saves, which is only where the sink's exactly-once logs ended. */
    private readonly state: SubtaskState = stateOf([], KAFKA_DIALECT),
  ) {}

  write(value: unknown, timestamp: number): boolean {
    this.batcher.add(value, timestamp);
    return this.batcher.bytes < WAITING_BYTES;
  }

  async ready(): Promise<void> {
    this.flush();
    await this.taken;
  }

  flush(): void {
    if (this.taken !== undefined || this.batcher.bytes === 0) return;
    const batches = this.delivered.then(() => {
      this.taken = undefined;
      return this.batcher.drain();
    });
    this.taken = batches.catch(() => {});
    this.delivered = batches.then(this.deliver);
    this.delivered.catch(this.fail);
  }

  async snapshot(): Promise<SubtaskState> {
    this.flush();
    await this.delivered;
    return this.state;
  }

  async commit(): Promise<void> {}
}
