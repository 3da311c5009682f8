import type { BroadcastProcessOperation, StateDescriptor } from '@sangam/api';
import type { Batch, Side } from '@sangam/records';
import { ProcessContext, timeAfter } from '../core/contexts.ts';
import { LoadGate } from '../core/load-gate.ts';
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

/** A process function beside a broadcast stream. */
export class BroadcastProcess implements Operator {
  readonly clockTimer: ClockTimer | undefined;
  private readonly states: BroadcastStates;
  private readonly keyed: KeyedProcess | undefined;
  private readonly contexts: { record: BroadcastContext; broadcast: BroadcastContext };
  private readonly gate: LoadGate;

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
    const waitsAt = node.operation.loadFirst ? 'first start' : 'no start';
    this.gate = new LoadGate(space, log('waiting'), waitsAt, (batch) => this.process(batch));
  }

  get hasPendingOutput(): boolean {
    return this.gate.waitingCount > 0 || (this.keyed?.hasPendingOutput ?? false);
  }

  held(): Held {
    const left = this.gate.waitingCount + (this.keyed?.held().left ?? 0);
    return { left, right: this.states.size, waiting: this.gate.waitingCount };
  }

  async onStart(): Promise<void> {
    await this.keyed?.onStart();
  }

  onBatch(side: Side, batch: Batch): Promise<void> {
    return side === 1 ? this.call('broadcast', batch) : this.gate.offer(batch);
  }

  onLoaded(): Promise<void> {
    return this.gate.open();
  }

  async onWatermark(watermark: number, reached: number): Promise<void> {
    if (this.gate.waitingCount > 0) return;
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
