import type { BroadcastProcessOperation, KeyedProcessOperation } from '@sangam/api';
import type { Batch, Cursor, Side } from '@sangam/records';
import { DueQueue, type Tally } from '@sangam/state';
import { z } from 'zod';
import type { Due, LogDefinition } from '../core/kind.ts';
import type { OperatorSetup } from '../core/operator.ts';

/** The log of the records that wait for the watermark. */
export const ORDERED_LOG: LogDefinition = {
  version: 1,
  reader: {
    itemsOf: ({ side, key, time, value }) => [
      { place: side === 0 ? 'waiting left' : 'waiting right', key, timestamp: time, value },
    ],
  },
};

/** Absent unless it is set, as in the graphs of the first release. It is no part of a signature: state fits either way. */
export const inTimeOrderSchema = z.literal(true).optional();

export const IN_TIME_ORDER_LABEL = ', in time order';

export function dueInTimeOrder(oldest: number): Due {
  return { what: 'waiting record or timer', at: oldest, releases: 'results' };
}

/** The process function, as the queue calls it. */
export interface OrderedCalls {
  /** No event timer is due before this. */
  nextTimer(): number;
  /** Fires the event timers up to a time, and calls `before` with the time of each. */
  fireTimers(until: number, before: (time: number) => void): Promise<void>;
  /** Returns a promise only if it has to wait for the disk. */
  onRecord(record: Cursor): void | Promise<void>;
}

/**
 * `inTimeOrder`: holds a process function's records until the watermark reaches them. The operator's time then goes
 * through them and the timers step by step, so what a function sees does not depend on how far the watermark leapt.
 *
 * It is there without the option too, for the records of a checkpoint that was taken with it.
 */
export class TimeOrder {
  readonly isOn: boolean;
  private readonly queue: DueQueue;
  private readonly rows: readonly [Tally, Tally];

  constructor(
    private readonly setup: OperatorSetup<KeyedProcessOperation | BroadcastProcessOperation, 'ordered'>,
    private readonly calls: OrderedCalls,
  ) {
    const { space, node, log } = setup;
    this.isOn = node.operation.inTimeOrder ?? false;
    this.rows = [space.tally('waiting-left'), space.tally('waiting-right')];
    this.queue = new DueQueue(space, {
      saved: {
        log: log('ordered'),
        horizonAt: (watermark) => (this.isOn ? watermark + 1 : Number.POSITIVE_INFINITY),
      },
      // Within a millisecond the left input goes first, since which of the two arrives first is chance.
      rankOf: ({ time, side }) => time - (side === 0 ? 0.5 : 0),
    });
  }

  get isEmpty(): boolean {
    return this.queue.size === 0;
  }

  countOf(side: Side): number {
    return this.rows[side].total;
  }

  add(side: Side, batch: Batch): Promise<void> {
    const { space, evidence } = this.setup;
    return space.forEach(batch, (record) => {
      const { time, hash } = record;
      const watermark = space.time.of(hash);
      if (time <= watermark) return evidence.late(side, record, watermark - time + 1);
      this.rows[side].add(hash, 1);
      this.queue.push(record, side);
    });
  }

  /**
   * Makes the calls that are due. At the end of the input it stops at `reached`, the input's highest time, and leaves
   * the later timers to be fired with an infinite watermark, which is how a function knows not to set more.
   */
  async advance(watermark: number, reached: number): Promise<void> {
    const { space } = this.setup;
    await this.queue.drain(watermark, (batch) =>
      space.forEach(batch, (record) =>
        this.calls.nextTimer() < record.time ? this.afterTimers(record) : this.inTurn(record),
      ),
    );
    await this.fireTimers(watermark === Number.POSITIVE_INFINITY ? reached : watermark);
  }

  /** With the option off: hands over whatever was left waiting. It must be called before the first checkpoint. */
  flush(): Promise<void> {
    return this.queue.drain(Number.POSITIVE_INFINITY, (batch) =>
      this.setup.space.forEach(batch, (record) => this.release(record)),
    );
  }

  private async afterTimers(record: Cursor): Promise<void> {
    await this.fireTimers(record.time - 1);
    await this.inTurn(record);
  }

  private inTurn(record: Cursor): void | Promise<void> {
    this.setup.space.time.advance(record.time - 1);
    return this.release(record);
  }

  private release(record: Cursor): void | Promise<void> {
    this.rows[record.side].add(record.hash, -1);
    return this.calls.onRecord(record);
  }

  private fireTimers(until: number): Promise<void> {
    return this.calls.fireTimers(until, (time) => this.setup.space.time.advance(time));
  }
}
