import type { BroadcastProcessOperation, StateDescriptor } from '@sangam/api';
import type { Batch, Side } from '@sangam/records';
import { DueQueue, type Progress } from '@sangam/state';
import { ProcessContext, timeAfter } from '../core/contexts.ts';
import type { ClockTimer, Held, Operator, OperatorSetup } from '../core/operator.ts';
import { userFailure } from '../core/user-function.ts';
import { KeyedProcess } from '../keyed-process/keyed-process.ts';
import { BroadcastStates } from './broadcast-state.ts';

class BroadcastContext extends ProcessContext {
  readonly state: (descriptor: StateDescriptor) => unknown;

  constructor({ out, clock }: OperatorSetup<BroadcastProcessOperation>, stateOf: BroadcastContext['state']) {
    super(out, clock);
    this.state = (descriptor) => {
      out.calls.requireOpen('ctx.state()');
      return stateOf(descriptor);
    };
  }
}

/**
 * A process function beside a broadcast stream. With `loadFirst`, records are taken off their channels and wait in
 * state, so that barriers keep coming through.
 */
export class BroadcastProcess implements Operator {
  readonly clockTimer: ClockTimer | undefined;
  private readonly states: BroadcastStates;
  private readonly keyed: KeyedProcess | undefined;
  private readonly contexts: { record: BroadcastContext; broadcast: BroadcastContext };
  private readonly loaded: Progress;
  private readonly waiting: DueQueue;

  constructor(
    private readonly setup: OperatorSetup<BroadcastProcessOperation, 'broadcast' | 'keys' | 'ordered' | 'waiting'>,
  ) {
    const { space, node, log } = setup;
    const states = new BroadcastStates(space, log('broadcast'), setup.out.calls);
    const readable = (descriptor: StateDescriptor): object => states.readable(descriptor);
    this.states = states;
    this.keyed = node.inputs[0]?.partitioning === 'hash' ? new KeyedProcess(setup, readable) : undefined;
    this.clockTimer = this.keyed?.clockTimer;
    this.contexts = {
      record: new BroadcastContext(setup, readable),
      broadcast: new BroadcastContext(setup, (descriptor) => states.writable(descriptor)),
    };
    this.loaded = space.progress('loaded');
    this.waiting = new DueQueue(space, {
      saved: {
        log: log('waiting'),
        horizonAt: () => (this.isLoaded ? Number.POSITIVE_INFINITY : Number.NEGATIVE_INFINITY),
      },
      rankOf: () => 0,
    });
  }

  get hasPendingOutput(): boolean {
    return this.waiting.size > 0 || (this.keyed?.hasPendingOutput ?? false);
  }

  private get isLoaded(): boolean {
    return this.loaded.value > 0;
  }

  held(): Held {
    const left = this.waiting.size + (this.keyed?.held().left ?? 0);
    return { left, right: this.states.size, waiting: this.waiting.size };
  }

  async onStart(): Promise<void> {
    await this.keyed?.onStart();
  }

  onBatch(side: Side, batch: Batch): Promise<void> {
    if (side === 1) return this.call('broadcast', batch);
    // Records may still be waiting from before a restore that turned `loadFirst` off.
    const mustWait = !this.isLoaded && (this.setup.node.operation.loadFirst || this.waiting.size > 0);
    if (!mustWait) return this.process(batch);
    return this.setup.space.forEach(batch, (record) => {
      this.waiting.push(record, 0);
    });
  }

  onLoaded(): Promise<void> {
    this.loaded.advance(1);
    return this.waiting.drain(0, (batch) => this.process(batch));
  }

  /** While records wait, the watermark stays where it is; the task offers it again. */
  async onWatermark(watermark: number, reached: number): Promise<void> {
    if (this.waiting.size > 0) return;
    await this.keyed?.onWatermark(watermark, reached);
    this.setup.space.time.advance(watermark);
  }

  private process(batch: Batch): Promise<void> {
    return this.keyed?.onBatch(0, batch) ?? this.call('record', batch);
  }

  private call(method: 'record' | 'broadcast', batch: Batch): Promise<void> {
    const { node, space, out } = this.setup;
    const ctx = this.contexts[method];
    const watermark = space.time.value;
    ctx.watermark = watermark;
    return space.forEach(batch, ({ value, time }) => {
      ctx.timestamp = Number.isNaN(time) || !node.hasEventTime ? timeAfter(watermark, node.hasEventTime) : time;
      try {
        out.calls.begin();
        out.calls.endProcess(node.operation.functions[method]?.(value, ctx));
      } catch (error) {
        throw userFailure(node.id, error, value);
      }
    });
  }
}
