// A job with every kind of state. Savepoints of it are checked in, so its operators and input must never change.
import {
  broadcastState,
  defineJob,
  defineSource,
  listState,
  mapState,
  session,
  sliding,
  tumbling,
  valueState,
} from 'sangam';

const COUNT = 120;
const FAR_FUTURE = Date.UTC(2200, 0);
const KEYS = ['a', 7, 9007199254740993n, ['b', 2n], true];

function event(side: string, n: number) {
  return {
    id: `${side}${n}`,
    key: KEYS[(n * (side === 'l' ? 1 : 3)) % KEYS.length],
    ts: n * 10 - (n % 3) * 7 + (side === 'l' ? 0 : 4),
    // One of each type that a record may hold.
    cargo: [new Date(n), BigInt(n) << 60n, new Map([[n, new Set(['é😀'])]]), Uint8Array.of(n), undefined, null, n / 8],
  };
}

type Event = ReturnType<typeof event>;

function show(record: Event | null): string {
  if (record === null) return '-';
  const plain = (_: string, value: unknown) =>
    typeof value === 'bigint' ? `${value}n` : value instanceof Map || value instanceof Set ? [...value] : value;
  return JSON.stringify([record.id, record.key, record.cargo], plain);
}

export default defineJob('every-kind-of-state', (job) => {
  /** With `half`, a source gives the first half of its records and then waits to be stopped. */
  const source = <T>(make: (n: number) => T) =>
    defineSource({
      bounded: true,
      splits: ['even', 'odd'],
      async *read(split, position, signal) {
        for (let n = Number(position ?? (split === 'even' ? 0 : 1)); n < COUNT; n += 2) {
          if (job.params.half && n >= COUNT / 2) await new Promise((stop) => signal.addEventListener('abort', stop));
          yield { records: [make(n)], position: n + 2 };
        }
      },
    });
  const time = { timestamp: (record: Event) => record.ts, outOfOrderness: 20, maxDrift: Number.POSITIVE_INFINITY };
  const left = job.source(
    'left',
    source((n) => event('l', n)),
    time,
  );
  const right = job.source(
    'right',
    source((n) => event('r', n)),
    time,
  );
  const rules = job.source(
    'rules',
    source((n) => ({ name: `rule${n}`, weight: n })),
  );
  const key = (record: Event) => record.key;
  const pair = (name: string) => (l: Event | null, r: Event | null, ctx: { timestamp: number }) =>
    `${name} ${ctx.timestamp} ${show(l)} ${show(r)}`;
  const ids = (records: readonly Event[]) => records.map(({ id }) => id).sort();

  const last = valueState<Event>('last');
  const seen = listState<string>('seen', { ttl: '50000d' });
  const counts = mapState<number, number>('counts');
  const weights = broadcastState<string, number>('weights');

  const interval = left.keyBy(key).intervalJoin(right.keyBy(key), 'full').between(-25, 20).apply(pair('interval'));
  const asOf = left.keyBy(key).asOfJoin(right.keyBy(key), 'left').within(40).apply(pair('as-of'));
  const joined = left.join(right, 'left').where(key).equalTo(key);
  const tumbled = joined.window(tumbling(70)).allowedLateness(100).apply(pair('tumbling'));
  const slid = joined.window(sliding(90, 40, { offset: 5 })).apply(pair('sliding'));
  const sessions = left
    .coGroup(right)
    .where(key)
    .equalTo(key)
    .window(session((record) => 20 + (record.ts % 30)))
    .apply((lefts, rights, ctx) => `session ${ctx.window.start} ${ids(lefts)} ${ids(rights)}`);
  const byClock = left
    .keyBy(key)
    .window(tumbling(FAR_FUTURE, { time: 'processing' }))
    .apply((records) => `processing ${ids(records)}`);
  const keyed = left.keyBy(key).process<string>({
    record(record, ctx) {
      if (record.ts > (ctx.state(last).get()?.ts ?? -1)) ctx.state(last).set(record);
      ctx.state(seen).add(record.id);
      ctx.state(counts).set(record.ts % 4, (ctx.state(counts).get(record.ts % 4) ?? 0) + 1);
      ctx.timers.atEventTime(10_000 + Math.floor(record.ts / 300));
      ctx.timers.atProcessingTime(FAR_FUTURE);
    },
    onTimer(at, ctx) {
      const tally = [...ctx.state(counts)].sort();
      ctx.emit(`timer ${at} ${show(ctx.state(last).get() ?? null)} ${[...ctx.state(seen)].sort()} ${tally}`);
    },
  });
  const weighed = right.connect(rules.broadcast({ loadFirst: true })).process<string>({
    record: (record, ctx) =>
      ctx.emit(`broadcast ${show(record)} ${[...ctx.state(weights).values()].reduce((a, b) => a + b)}`),
    broadcast: (rule, ctx) => void ctx.state(weights).set(rule.name, rule.weight),
  });

  interval
    .name('interval')
    .union(
      asOf.name('as-of'),
      tumbled.name('tumbling'),
      slid.name('sliding'),
      sessions.name('sessions'),
      byClock.name('by-clock'),
      keyed.name('keyed'),
      weighed.name('weighed'),
    )
    .print();
});
