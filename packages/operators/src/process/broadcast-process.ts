import type { BroadcastProcessOperation, StateDescriptor } from '@sangam/api';
import { type Batch, lengthAt, timeAt, valueAt } from '@sangam/records';
import { DueQueue, type Progress } from '@sangam/state';
import { ProcessContext, timeAfter } from '../contexts.ts';
import type { Operator, OperatorSetup } from '../operator.ts';
import type { Side } from '../side.ts';
import { synchronous, userFailure } from '../user-function.ts';
import { BroadcastStates } from './broadcast-state.ts';
import { KeyedProcess } from './keyed-process.ts';

class BroadcastContext extends ProcessContext {
  constructor(
    { out, clock }: OperatorSetup<BroadcastProcessOperation>,
    readonly state: (descriptor: StateDescriptor) => unknown,
  ) {
    super(out, clock);
  }
}

/**
 * A process function beside a broadcast stream. With `loadFirst`, records are taken off their channels and wait in
 * state, so that barriers keep coming through.
 */
export class BroadcastProcess implements Operator {
  private readonly states: BroadcastStates;
  private readonly keyed: KeyedProcess | undefined;
  private readonly contexts: { record: BroadcastContext; broadcast: BroadcastContext };
  private readonly loaded: Progress;
  private readonly waiting: DueQueue;

  constructor(private readonly setup: OperatorSetup<BroadcastProcessOperation>) {
    const { space, node } = setup;
    const states = new BroadcastStates(space);
    this.states = states;
    this.keyed = node.inputs[0]?.partitioning === 'hash' ? new KeyedProcess(setup, states) : undefined;
    this.contexts = {
      record: new BroadcastContext(setup, (descriptor) => states.readable(descriptor)),
      broadcast: new BroadcastContext(setup, (descriptor) => states.writable(descriptor)),
    };
    this.loaded = space.progress('loaded');
    this.waiting = new DueQueue(space, {
      saved: {
        name: 'waiting',
        horizonAt: () => (this.isLoaded ? Number.POSITIVE_INFINITY : Number.NEGATIVE_INFINITY),
      },
      rankOf: () => 0,
    });
  }

  get watermark(): number {
    return this.setup.space.time.value;
  }

  get hasPendingOutput(): boolean {
    return this.waiting.size > 0 || (this.keyed?.hasPendingOutput ?? false);
  }

  get nextClockTime(): number {
    return this.keyed?.nextClockTime ?? Number.POSITIVE_INFINITY;
  }

  get waitingRows(): number {
    return this.waiting.size;
  }

  private get isLoaded(): boolean {
    return this.loaded.value > 0;
  }

  bufferedRows(side: Side): number {
    return side === 0 ? this.waiting.size : this.states.size;
  }

  async onBatch(side: Side, batch: Batch): Promise<void> {
    if (side === 1) return this.call('broadcast', batch);
    // Records may still be waiting from before a restore that turned `loadFirst` off.
    const mustWait = !this.isLoaded && (this.setup.node.operation.loadFirst || this.waiting.size > 0);
    if (!mustWait) return this.process(batch);
    const { chunk } = batch;
    for (let at = batch.start; at < batch.end; at += lengthAt(chunk, at)) this.waiting.push(chunk, at, 0);
  }

  async onLoaded(): Promise<void> {
    this.loaded.advance(1);
    while (this.waiting.size > 0) {
      await this.process(await this.waiting.take(0));
      await this.setup.space.relieve();
    }
  }

  /** While records wait, the watermark stays where it is; the task offers it again. */
  async onWatermark(watermark: number): Promise<void> {
    if (this.waiting.size > 0) return;
    await this.keyed?.onWatermark(watermark);
    this.setup.space.time.advance(watermark);
  }

  async onClock(): Promise<void> {
    await this.keyed?.onClock();
  }

  private process(batch: Batch): Promise<void> {
    return this.keyed?.onBatch(0, batch) ?? this.call('record', batch);
  }

  private async call(method: 'record' | 'broadcast', { chunk, start, end }: Batch): Promise<void> {
    const { node, out } = this.setup;
    const ctx = this.contexts[method];
    ctx.watermark = this.watermark;
    for (let at = start; at < end; at += lengthAt(chunk, at)) {
      const value = valueAt(chunk, at);
      const time = timeAt(chunk, at);
      ctx.timestamp = Number.isNaN(time) || !node.hasEventTime ? timeAfter(this.watermark, node.hasEventTime) : time;
      try {
        synchronous(node.id, node.operation.functions[method]?.(value, ctx));
      } catch (error) {
        throw userFailure(node.id, error, value);
      }
      if (out.mustPause()) await out.pause();
    }
  }
}
