// Each kind of script as a Sangam job. tools/flink/src/conformance has the same programs for Flink.
import {
  type CoProcessFunction,
  defineJob,
  fromElements,
  type JobDefinition,
  type JoinResult,
  type KeyedContext,
  listState,
  mapState,
  type Stream,
  toFile,
  tumbling,
  valueState,
} from 'sangam';
import { aggregated, isAggregate } from './aggregate-jobs.ts';
import { assigner, type Event, type Events, keyOf } from './events.ts';
import { type Row, type Side, type Spec, type SpecOf, timeCell } from './script.ts';

type JoinSpec = SpecOf<'join' | 'coGroup' | 'interval' | 'sqlInterval' | 'asOf'>;
type CoProcess = CoProcessFunction<Event, Event, string, Row>;

function isJoin(spec: Spec): spec is JoinSpec {
  return ['join', 'coGroup', 'interval', 'sqlInterval', 'asOf'].includes(spec.op);
}

export function hasLateStreams(spec: Spec): boolean {
  return isJoin(spec) || 'window' in spec;
}

/** A job with the sources `left` and `right`, the sink `rows`, and where records can be late `late-left` and `late-right`. */
export function jobFor(spec: Spec): JobDefinition {
  return defineJob('conformance', (job) => {
    const source = (side: Side): Events =>
      job.source(side, fromElements<Event>([]), { timestamp: (event) => event.ts });
    const [left, right] = [source('left'), source('right')];
    const sinkLate = (side: Side, late: Events): unknown =>
      late.map((event) => [side, event.id]).sink(`late-${side}`, toFile(`late-${side}`));
    if (isAggregate(spec)) {
      const { rows, late } = aggregated(spec, left.union(right));
      rows.sink('rows', toFile('rows'));
      if (late === undefined) return;
      for (const side of ['left', 'right'] as const) {
        const own = late.filter(({ id }) => id[0] === side[0]);
        sinkLate(side, own);
      }
      return;
    }
    if (!isJoin(spec)) {
      processed(spec, left, right).sink('rows', toFile('rows'));
      return;
    }
    const joined = joinOf(spec, left, right);
    sinkLate('left', joined.lateLeft());
    sinkLate('right', joined.lateRight());
    const countPer = spec.op === 'interval' ? spec.thenCountPer : undefined;
    (countPer === undefined ? joined : counted(joined, countPer)).sink('rows', toFile('rows'));
  });
}

const pair = (left: Event | null, right: Event | null): Row => [left?.id ?? null, right?.id ?? null];

export function joinOf(spec: JoinSpec, left: Events, right: Events): JoinResult<Row, Event, Event> {
  if ('window' in spec) return windowJoin(spec, left, right);
  if (spec.op !== 'asOf') return intervalJoin({ ...spec, op: 'interval' }, left, right);
  const join = left.keyBy(keyOf).asOfJoin(right.keyBy(keyOf), spec.kind);
  return (spec.within === undefined ? join : join.within(spec.within)).apply(pair);
}

function windowJoin(spec: SpecOf<'join' | 'coGroup'>, left: Events, right: Events): JoinResult<Row, Event, Event> {
  const windows = assigner(spec.window);
  if (spec.op === 'join') {
    const join = left.join(right, spec.kind).where(keyOf).equalTo(keyOf).window(windows);
    return (spec.lateness ? join.allowedLateness(spec.lateness) : join).apply(pair);
  }
  const groups = left.coGroup(right).where(keyOf).equalTo(keyOf).window(windows);
  return (spec.lateness ? groups.allowedLateness(spec.lateness) : groups).apply((lefts, rights) =>
    [lefts, rights].map((events) => events.map((event) => event.id)),
  );
}

function intervalJoin(spec: SpecOf<'interval'>, left: Events, right: Events): JoinResult<Row, Event, Event> {
  let join = left.keyBy(keyOf).intervalJoin(right.keyBy(keyOf), spec.kind).between(spec.lower, spec.upper);
  if (spec.lowerExclusive) join = join.lowerBoundExclusive();
  if (spec.upperExclusive) join = join.upperBoundExclusive();
  return join.apply(pair);
}

function counted(rows: Stream<Row>, sizeMs: number): Stream<Row> {
  return rows
    .keyBy(() => 'all')
    .window(tumbling(sizeMs))
    .apply((all) => ['count', all.length]);
}

function processed(spec: SpecOf<'coProcess' | 'reconcile' | 'broadcast'>, left: Events, right: Events): Stream<Row> {
  const key = (event: Event): string => String(event.key);
  if (spec.op !== 'broadcast') {
    return left
      .connect(right)
      .keyBy(key, key)
      .process<Row>(spec.op === 'coProcess' ? timerProbe(spec) : reconcile(spec.wait));
  }
  return left
    .keyBy(key)
    .connect(right.broadcast())
    .process<Row>({
      record: (event, ctx) => ctx.timers.atEventTime(event.ts),
      broadcast() {},
      onTimer: (_time, ctx) => ctx.emit([ctx.key]),
    });
}

/** Sets and cancels timers, and reports every call with its place in the key's order and the watermark that it saw. */
function timerProbe(spec: SpecOf<'coProcess'>): CoProcess {
  const calls = valueState<number>('calls');
  const seen = listState<string>('seen');
  const latestTimer = mapState<Side, number>('latestTimer');

  function report(call: string, ids: string[], ctx: KeyedContext<string, Row>): void {
    const count = (ctx.state(calls).get() ?? 0) + 1;
    ctx.state(calls).set(count);
    ctx.emit([ctx.key, count, call, ids, timeCell(ctx.watermark)]);
  }

  const onRecord =
    (side: Side, otherSide: Side): CoProcess['left'] =>
    (event, ctx) => {
      ctx.state(seen).add(event.id);
      report(side, [event.id], ctx);
      const otherTimer = ctx.state(latestTimer).get(otherSide);
      if (spec.cancel && otherTimer !== undefined) {
        ctx.timers.cancelEventTime(otherTimer);
        ctx.state(latestTimer).delete(otherSide);
      }
      const time = ctx.timestamp + spec[`${side}Delay`];
      ctx.timers.atEventTime(time);
      ctx.state(latestTimer).set(side, time);
      if (spec.processingDelay !== undefined) ctx.timers.atProcessingTime(ctx.processingTime + spec.processingDelay);
    };

  return {
    left: onRecord('left', 'right'),
    right: onRecord('right', 'left'),
    onTimer(time, ctx) {
      const ids = [...ctx.state(seen)];
      ctx.state(seen).clear();
      report(`${ctx.timeDomain}@${time}`, ids, ctx);
      if (ctx.timeDomain === 'event' && spec.again !== undefined && ids.length > 0) {
        ctx.timers.atEventTime(time + spec.again);
      }
    },
  };
}

/** Pairs a key's two records, or reports the one whose partner has not come in time. */
function reconcile(waitMs: number): CoProcess {
  const waiting = { left: valueState<string>('left'), right: valueState<string>('right') };
  const ids = (ctx: KeyedContext<string, Row>): Row =>
    Object.values(waiting).map((own) => ctx.state(own).get() ?? null);

  function settle(ctx: KeyedContext<string, Row>): void {
    ctx.emit(ids(ctx));
    for (const own of Object.values(waiting)) ctx.state(own).clear();
  }

  const onRecord =
    (side: Side): CoProcess['left'] =>
    (event, ctx) => {
      ctx.state(waiting[side]).set(event.id);
      if (ids(ctx).includes(null)) ctx.timers.atEventTime(ctx.timestamp + waitMs);
      else settle(ctx);
    };

  return {
    left: onRecord('left'),
    right: onRecord('right'),
    onTimer(_time, ctx) {
      if (ids(ctx).some((id) => id !== null)) settle(ctx);
    },
  };
}
