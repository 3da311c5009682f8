import type {
  BroadcastProcessOperation,
  KeyedProcessOperation,
  Operation,
  StateDescriptor,
  TimeDomain,
} from '@sangam/api';
import { SangamError } from '@sangam/base';
import type { Batch, Side } from '@sangam/records';
import type { Cell } from '@sangam/state';
import { ProcessContext, timeAfter } from '../core/contexts.ts';
import type { ClockTimer, Held, Operator, OperatorSetup } from '../core/operator.ts';
import { userFailure } from '../core/user-function.ts';
import { KeyScope } from './key-scope.ts';
import type { KeyState } from './key-state.ts';
import { readAlarms } from './key-state-format.ts';
import { newHandle, type StateHandle } from './state-handles.ts';
import { TimeOrder } from './time-order.ts';
import { Timers } from './timers.ts';

class KeyedContext extends ProcessContext {
  timeDomain: TimeDomain | undefined = undefined;
  readonly timers: object;
  readonly #scope: KeyScope;

  constructor(
    { out, clock }: OperatorSetup<Operation>,
    scope: KeyScope,
    event: Timers,
    processing: Timers,
    readonly state: (descriptor: StateDescriptor) => unknown,
  ) {
    super(out, clock);
    this.#scope = scope;
    this.timers = {
      atEventTime: (time: number) => event.set(time),
      atProcessingTime: (time: number) => processing.set(time),
      cancelEventTime: (time: number) => event.cancel(time),
      cancelProcessingTime: (time: number) => processing.cancel(time),
    };
  }

  get key(): unknown {
    return this.#scope.cell.key;
  }
}

/** A process function over one or two keyed inputs, with state and timers. */
export class KeyedProcess implements Operator {
  readonly clockTimer: ClockTimer;
  private readonly scope: KeyScope;
  private readonly event: Timers;
  private readonly processing: Timers;
  private readonly order: TimeOrder;
  private readonly ctx: KeyedContext;
  private readonly handles = new Map<string, StateHandle>();
  private readonly hasTwoSides: boolean;

  constructor(
    private readonly setup: OperatorSetup<KeyedProcessOperation | BroadcastProcessOperation, 'keys' | 'ordered'>,
    private readonly broadcastStateOf?: (descriptor: StateDescriptor) => unknown,
  ) {
    const { space, clock, node } = setup;
    this.scope = new KeyScope(space, setup.log('keys'), clock, setup.out.calls, (entry) => {
      const [event, processing] = readAlarms(entry);
      this.event.restore(entry, event);
      this.processing.restore(entry, processing);
    });
    this.event = new Timers(space, this.scope, 'event');
    this.processing = new Timers(space, this.scope, 'processing');
    this.order = new TimeOrder(setup, {
      nextTimer: () => this.event.earliest,
      fireTimers: (until, before) =>
        this.event.fire(until, (time) => {
          before(time);
          this.onTimer('event', time);
        }),
      onRecord: (entry) =>
        this.scope.table.withCell(entry, (cell, { side, value, time }) => this.onRecord(cell, side, value, time)),
    });
    this.ctx = new KeyedContext(setup, this.scope, this.event, this.processing, (state) => this.handleOf(state));
    this.hasTwoSides = node.operation.kind === 'keyed-process' && node.inputs.length === 2;
    this.clockTimer = {
      nextTime: () =>
        space.time.value === Number.POSITIVE_INFINITY ? Number.POSITIVE_INFINITY : this.processing.earliest,
      fire: () => this.fire(this.processing, clock.now()),
    };
  }

  get hasPendingOutput(): boolean {
    return this.event.count > 0 || !this.order.isEmpty;
  }

  held(): Held {
    return { left: this.event.count + this.order.countOf(0), right: this.order.countOf(1) };
  }

  async onStart(): Promise<void> {
    if (!this.order.isOn) await this.order.flush();
  }

  onBatch(side: Side, batch: Batch): Promise<void> {
    if (this.order.isOn) return this.order.add(side, batch);
    return this.scope.table.forEach(batch, (cell, record) => this.onRecord(cell, side, record.value, record.time));
  }

  async onWatermark(watermark: number, reached: number): Promise<void> {
    if (this.order.isOn) await this.order.advance(watermark, reached);
    if (watermark === Number.POSITIVE_INFINITY) await this.clockTimer.fire();
    this.setup.space.time.advance(watermark);
    await this.fire(this.event, watermark);
  }

  private onRecord(cell: Cell<KeyState>, side: Side, value: unknown, time: number): void {
    const { id, operation } = this.setup.node;
    const { functions } = operation;
    const { ctx } = this;
    ctx.timestamp = time;
    ctx.watermark = this.setup.space.time.of(cell.hash);
    ctx.timeDomain = undefined;
    this.scope.enter(cell);
    const { calls } = this.setup.out;
    calls.begin();
    try {
      if (!this.hasTwoSides) calls.endProcess(functions.record?.(value, ctx));
      else calls.endProcess(side === 0 ? functions.left?.(value, ctx) : functions.right?.(value, ctx));
    } catch (error) {
      throw userFailure(id, error, value);
    }
    this.scope.leave();
  }

  private fire(timers: Timers, until: number): Promise<void> {
    return timers.fire(until, (time) => this.onTimer(timers.domain, time));
  }

  private onTimer(domain: TimeDomain, time: number): void {
    const { id, operation, hasEventTime } = this.setup.node;
    const { ctx } = this;
    ctx.watermark = this.setup.space.time.of(this.scope.cell.hash);
    ctx.timestamp = domain === 'event' ? time : timeAfter(ctx.watermark, hasEventTime);
    ctx.timeDomain = domain;
    try {
      if (operation.functions.onTimer === undefined) throw new TypeError('It set a timer, but has no onTimer.');
      this.setup.out.calls.begin();
      this.setup.out.calls.endProcess(operation.functions.onTimer(time, ctx));
    } catch (error) {
      throw userFailure(id, error, { key: ctx.key, time }, 'timer function');
    }
  }

  private handleOf(descriptor: StateDescriptor): unknown {
    this.setup.out.calls.requireOpen('ctx.state()');
    if (descriptor.kind === 'broadcast') {
      if (this.broadcastStateOf !== undefined) return this.broadcastStateOf(descriptor);
      throw new SangamError(
        'SANGAM_INVALID_JOB',
        `"${this.setup.node.id}" uses the broadcast state "${descriptor.name}", but is not connected to a broadcast.`,
      );
    }
    let handle = this.handles.get(descriptor.name);
    if (handle?.descriptor !== descriptor) {
      handle = newHandle(this.scope, descriptor);
      this.handles.set(descriptor.name, handle);
    }
    return handle;
  }
}
