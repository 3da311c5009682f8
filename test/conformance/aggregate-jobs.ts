// The aggregates of the scripts. tools/flink/src/conformance has the same in Aggregates.java and SqlQueries.java.
import { count, countDistinct, first, last, max, mean, min, type Stream, sum } from 'sangam';
import { assigner, type Event, type Events, keyOf } from './events.ts';
import type { Row, Spec, SpecOf } from './script.ts';

type AggregateSpec = SpecOf<'aggregate' | 'windowReduce' | 'runningReduce' | 'sqlAggregate'>;

export function isAggregate(spec: Spec): spec is AggregateSpec {
  return ['aggregate', 'windowReduce', 'runningReduce', 'sqlAggregate'].includes(spec.op);
}

/** A small number that follows from the one in the id. A quarter are missing. */
function amountOf({ id }: Event): number | null {
  const serial = Number(id.slice(1));
  return serial % 4 === 0 ? null : ((7 * serial) % 11) - 5;
}

function joinIds(a: Event, b: Event): Event {
  return { ...a, id: `${a.id} ${b.id}`.split(' ').sort().join(' ') };
}

export function aggregated(spec: AggregateSpec, events: Events): { rows: Stream<Row>; late?: Events } {
  const keyed = events.keyBy(keyOf);
  if (spec.op === 'runningReduce') return { rows: keyed.reduce(joinIds).map(({ key, id }) => [key, id]) };
  const lateness = spec.op === 'sqlAggregate' ? 0 : (spec.lateness ?? 0);
  const windowed = keyed.window(assigner(spec.window)).allowedLateness(lateness);
  if (spec.op === 'windowReduce') {
    const reduced = windowed.reduce(joinIds);
    return { rows: reduced.map(({ key, id }) => [key, id]), late: reduced.late() };
  }
  const results = windowed.aggregate({
    rows: count(),
    positive: count((event) => (amountOf(event) ?? 0) > 0),
    sum: sum(amountOf),
    min: min(amountOf),
    max: max(amountOf),
    mean: mean(amountOf),
    distinct: countDistinct(amountOf),
    first: first(({ id }) => id),
    last: last(({ id }) => id),
  });
  const rows = results.map(({ key, window, first, last, ...row }): Row => {
    const cells = [key, window.start, window.end, row.rows, row.positive, row.sum, row.min, row.max];
    // FIRST_VALUE and LAST_VALUE go by arrival, and not by time.
    return [...cells, row.mean, row.distinct, ...(spec.op === 'sqlAggregate' ? [] : [first, last])];
  });
  return { rows, late: results.late() };
}
