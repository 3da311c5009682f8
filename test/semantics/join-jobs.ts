// Turns a spec into a job, through the public API.
import {
  defineJob,
  defineSink,
  fromElements,
  type Job,
  type JobDefinition,
  type JoinContext,
  type JoinKey,
  type Key,
  type Stream,
  session,
  sliding,
  tumbling,
  type WindowAssigner,
  type WindowContext,
} from 'sangam';
import type { Call, Event, Spec, Windows } from './model/types.ts';

export type Input = Event & { readonly key: JoinKey };

/** The harness stands in for every connector, so this one is never opened. */
export const collected = defineSink({ open: () => ({ write() {} }) });

export function sourceOf<T extends { readonly ts: number } = Input>(job: Job, name: string): Stream<T> {
  return job.source(name, fromElements<T>([]), { timestamp: (event) => event.ts });
}

export function assignerOf(windows: Windows): WindowAssigner<Input> {
  const { time } = windows;
  if (windows.type === 'session')
    return session(windows.gap === 'dynamic' ? ({ gap = 0 }) => gap : windows.gap, { time });
  const options = { time, offset: windows.offset };
  return windows.type === 'tumbling' ? tumbling(windows.size, options) : sliding(windows.size, windows.slide, options);
}

/** Adds the operator, with `fn` as its function. Gives its results and its late streams. */
export function addOperator<Out>(
  spec: Spec,
  left: Stream<Input>,
  right: Stream<Input>,
  fn: (call: Call, key: unknown) => Out,
): { results: Stream<Out>; late: Stream<Input>[] } {
  const key = (event: Input): JoinKey => event.key;
  const inWindow = (l: Call['left'], r: Call['right'], ctx: WindowContext<unknown>): Out =>
    fn({ left: l, right: r, ts: ctx.timestamp, context: [ctx.window.start, ctx.window.end, ctx.isRefire] }, ctx.key);
  const inPair = (l: Input | null, r: Input | null, ctx: JoinContext<unknown>): Out =>
    fn({ left: l, right: r, ts: ctx.timestamp, context: [ctx.leftTimestamp, ctx.rightTimestamp] }, ctx.key);

  if (spec.op === 'window') {
    const results = left
      .keyBy((event) => event.key as Key)
      .window(assignerOf(spec.window))
      .allowedLateness(spec.lateness ?? 0)
      .apply((events, ctx) => inWindow(events, [], ctx));
    return { results, late: [results.late()] };
  }

  const join = () => {
    if (spec.op === 'asOf') {
      const asOf = left.keyBy(key).asOfJoin(right.keyBy(key), spec.kind);
      return (spec.within === undefined ? asOf : asOf.within(spec.within)).apply(inPair);
    }
    if (spec.op === 'interval') {
      let interval = left.keyBy(key).intervalJoin(right.keyBy(key), spec.kind).between(spec.lower, spec.upper);
      if (spec.lowerExclusive) interval = interval.lowerBoundExclusive();
      if (spec.upperExclusive) interval = interval.upperBoundExclusive();
      if (spec.timestampFrom) interval = interval.timestampFrom(spec.timestampFrom);
      if (spec.firstMatch) interval = interval.firstMatch();
      return interval.apply(inPair);
    }
    const windows = assignerOf(spec.window);
    const windowed =
      spec.op === 'coGroup'
        ? left.coGroup(right).where(key).equalTo(key).window(windows)
        : left.join(right, spec.kind).where(key).equalTo(key).window(windows);
    return windowed.allowedLateness(spec.lateness ?? 0).apply(inWindow);
  };
  const results = join();
  return { results, late: [results.lateLeft(), results.lateRight()] };
}

export const JOIN_SINKS = ['rows', 'late-left', 'late-right'];

/** Sends results to `rows`, and the ids of late records to the other two sinks. */
export function addSinks({ results, late }: { results: Stream<unknown>; late: Stream<Input>[] }): void {
  results.sink('rows', collected);
  for (const [side, sink] of ['late-left', 'late-right'].entries()) {
    // A one-input window has no right side, and so an empty stream.
    (late[side]?.map(({ id }) => id) ?? results.filter(() => false)).sink(sink, collected);
  }
}

/** A job that joins the sources `left` and `right`. */
export function joinJob(spec: Spec, fn: (call: Call, key: unknown) => unknown): JobDefinition {
  return defineJob('join', (job) => addSinks(addOperator(spec, sourceOf(job, 'left'), sourceOf(job, 'right'), fn)));
}
