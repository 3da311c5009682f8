// Every accumulator, over every kind of window. Savepoints of it are checked in, so it must never change.
import {
  count,
  countDistinct,
  defineAggregator,
  defineJob,
  first,
  last,
  max,
  mean,
  min,
  type Stream,
  session,
  sliding,
  sum,
  tumbling,
} from 'sangam';
import { haltingSource } from './halting-source.ts';

const HOUR_MS = 3_600_000;

const event = (n: number) => ({ n, key: ['a', 7, ['b', 2n]][n % 3], ts: Date.UTC(2021, 2, 12) + n * HOUR_MS });
type Event = ReturnType<typeof event>;

const FIELDS = {
  rows: count(),
  tenths: sum(({ n }: Event) => n / 10),
  huge: sum(({ n }: Event) => BigInt(n) << 70n),
  mean: mean(({ n }: Event) => (n % 2 ? n : null)),
  earliest: min(({ ts }: Event) => new Date(ts)),
  text: max(({ n }: Event) => `é${n}`),
  values: countDistinct(({ n }: Event) => [n % 4, 'x']),
  first: first(({ n }: Event) => ({ n })),
  last: last(({ n }: Event) => n),
  all: defineAggregator({
    start: () => new Set<number>(),
    add: (all, { n }: Event) => all.add(n),
    merge: (a, b) => new Set([...a, ...b]),
    result: (all) => [...all].sort(),
  }),
};

const add = (a: Event, b: Event): Event => ({ key: a.key, n: a.n + b.n, ts: Math.max(a.ts, b.ts) });

export default defineJob('aggregates', (job) => {
  const time = { timestamp: ({ ts }: Event) => ts, maxDrift: Number.POSITIVE_INFINITY };
  const events = job.source('events', haltingSource(job, event), time);
  const keyed = events.keyBy(({ key }) => key);
  const show = <T>(name: string, rows: Stream<T>) =>
    rows
      .name(name)
      .map((row) => JSON.stringify(row, (_, value) => (typeof value === 'bigint' ? `${value}n` : value)))
      .print(`${name} rows`);

  show('days', keyed.window(tumbling('1d', { timeZone: 'America/New_York' })).aggregate(FIELDS));
  show('slides', keyed.window(sliding('30h', '4h')).allowedLateness('9h').aggregate(FIELDS));
  show('sessions', keyed.window(session(({ n }) => (n % 16 > 12 ? '1h' : '3h'))).aggregate(FIELDS));
  show('reduced', keyed.window(tumbling('1mo')).reduce(add));
  // What these two give depends on the order of arrival, which only a split has.
  const bySplit = events.keyBy(({ n }) => n % 2);
  show('running', bySplit.reduce(add));
  show('distinct', bySplit.distinct({ within: '7h' }));
});
