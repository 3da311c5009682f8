import type { JobNode, OutputName } from '@sangam/api';
import { SangamError } from '@sangam/base';
import { Calls, type Collector, type Supervision, synchronous, userFailure } from '@sangam/operators';
import { preview } from '@sangam/records';
import type { FlowControl, Parked } from '../core/flow-control.ts';
import { fanOut, type SignalKind, type Stage } from '../core/stage.ts';
import { type Tap, type Tappable, tapped } from '../core/tap.ts';
import { warnOfUndefined } from './warnings.ts';

/** An array up to this long is emitted in one go. */
const SHORT_ARRAY = 16;

/** Goes on with something that was put off. Returns false if it has to pause again. */
type Deferred = () => boolean;

/** Takes what one node emits to the stages that consume it. */
export class NodeOutputs implements Collector, Parked, Tappable {
  readonly rank: number;
  readonly calls: Calls;
  recordsOut = 0;
  /** Of all that it has emitted, on any output. */
  highestTime = Number.NEGATIVE_INFINITY;
  private main: Stage;
  private consumers: ReadonlyMap<string, Stage>;
  private readonly all: Stage;
  /** What a flat function has yet to yield, and whatever came in behind it. */
  private deferred: Deferred[] = [];
  private doneCount = 0;

  constructor(
    private readonly owner: JobNode,
    private readonly untapped: ReadonlyMap<string, Stage>,
    private readonly flow: FlowControl,
    supervision: Supervision,
  ) {
    this.calls = new Calls(owner.id, supervision);
    this.rank = owner.index;
    this.consumers = untapped;
    this.main = untapped.get('main') ?? fanOut([]);
    this.all = fanOut([...untapped.values()]);
  }

  setTap(tap: Tap | undefined): void {
    this.consumers = new Map([...this.untapped].map(([output, stage]) => [output, tapped(stage, output, tap)]));
    this.main = tapped(this.untapped.get('main') ?? fanOut([]), 'main', tap);
  }

  emit(value: unknown, time: number): void {
    this.recordsOut++;
    if (time > this.highestTime) this.highestTime = time;
    if (value === undefined) warnOfUndefined(this.owner, this.calls);
    this.main.record(value, time);
  }

  emitAll(values: unknown, time: number, input: unknown): void {
    if (this.deferred.length === 0 && Array.isArray(values) && values.length <= SHORT_ARRAY) {
      for (let index = 0; index < values.length; index++) this.emit(values[index], time);
      return;
    }
    const iterator = this.iteratorOf(values, input);
    if (this.deferred.length === 0 && this.drain(iterator, time, input)) return;
    this.defer(() => this.drain(iterator, time, input));
  }

  emitTo(output: OutputName, value: unknown, time: number): void {
    if (time > this.highestTime) this.highestTime = time;
    this.consumers.get(output)?.record(value, time);
  }

  isConsumed(output: OutputName): boolean {
    return this.consumers.has(output);
  }

  signal(kind: SignalKind, value: number): void {
    if (this.deferred.length === 0) this.all.signal(kind, value);
    else {
      this.defer(() => {
        this.all.signal(kind, value);
        return true;
      });
    }
  }

  repeat(step: () => boolean): void {
    while (step()) {
      if (!this.flow.mustPause()) continue;
      // Just before this node, so that what the last step has yet to yield goes first.
      this.flow.park({ rank: this.rank - 0.5, resume: () => this.repeat(step) });
      return;
    }
  }

  resume(): void {
    for (let next = this.deferred[this.doneCount]; next !== undefined; next = this.deferred[++this.doneCount]) {
      if (next()) continue;
      this.flow.park(this);
      return;
    }
    this.deferred = [];
    this.doneCount = 0;
  }

  private defer(work: Deferred): void {
    if (this.deferred.push(work) === 1) this.flow.park(this);
  }

  private drain(iterator: Iterator<unknown>, time: number, input: unknown): boolean {
    for (;;) {
      let step: IteratorResult<unknown>;
      // A generator runs now, and may use the context of the call that made it.
      this.calls.begin();
      try {
        step = iterator.next();
      } catch (error) {
        throw userFailure(this.owner.id, error, input);
      }
      this.calls.end();
      if (step.done) return true;
      this.emit(step.value, time);
      if (this.flow.mustPause()) return false;
    }
  }

  private iteratorOf(values: unknown, input: unknown): Iterator<unknown> {
    if (isIterable(values)) return values[Symbol.iterator]();
    synchronous(this.owner.id, values);
    throw new SangamError(
      'SANGAM_USER_FUNCTION',
      `The function of "${this.owner.id}" must return an array, a generator or another synchronous iterable, but for ` +
        `${preview(input)} it returned ${preview(values)}.`,
    );
  }
}

function isIterable(value: unknown): value is Iterable<unknown> {
  return typeof value === 'string' || (typeof value === 'object' && value !== null && Symbol.iterator in value);
}
