import { type BuiltJob, buildJob } from '@sangam/api';
import {
  broadcastState,
  count,
  countDistinct,
  defineJob,
  type KeyedStream,
  type Source,
  type Stream,
  session,
  sliding,
  sum,
  type Table,
  toKafka,
  valueState,
} from 'sangam';
import type { Random } from './random.ts';

export interface Row {
  readonly id: string;
  readonly key: number;
  readonly ts: number;
}

/** For each source, the rows of each split in order. A row is written when the simulated time reaches `ts`. */
export type Inputs = Record<'left' | 'right', Row[][]>;

export const TOPIC = 'output';
const DISORDER_MS = 300;
const SPAN_MS = 1500;

/** Resolves, rejects or hangs, on the simulated clock. */
export type Service = () => Promise<void>;

interface Join {
  build(left: KeyedStream<Row, number>, right: KeyedStream<Row, number>, service: Service): Stream<string>;
  /** The batch answer for the rows of one key. */
  model(lefts: Row[], rights: Row[]): string[];
}

const keyOf = (row: Row): number => row.key;
const pair = (left: Row | null, right: Row | null): string => `${left?.id ?? '-'} ${right?.id ?? '-'}`;
const group = (rows: readonly Row[]): string => String(rows.map((row) => row.id).sort());
const rowsOfKey = broadcastState<number, number>('rows');

/** Only within one split do a key's changes have an order. */
const isChange = (row: Row): boolean => row.id.startsWith('0.', 1);
const rowAfter = (change: Row): Row | null => (change.ts % 5 === 0 ? null : change);
const variantOf = (row: Row): number => Math.abs(row.ts % 3);

function tableOf<K extends number | number[]>(rows: Stream<Row>, key: (row: Row) => K): Table<K, Row> {
  return rows.filter(isChange).keyBy(key).toTable(rowAfter);
}

function lastRowOf(rows: readonly Row[]): Row | null {
  const last = rows.findLast(isChange);
  return last === undefined ? null : rowAfter(last);
}

export const JOINS = {
  interval: {
    build: (left, right) => left.intervalJoin(right, 'full').between(-SPAN_MS, SPAN_MS).apply(pair),
    model(lefts, rights) {
      const partners = (row: Row, others: Row[]) => others.filter((other) => Math.abs(other.ts - row.ts) <= SPAN_MS);
      return [
        ...lefts.flatMap((left) => partners(left, rights).map((right) => pair(left, right))),
        ...lefts.filter((left) => partners(left, rights).length === 0).map((left) => pair(left, null)),
        ...rights.filter((right) => partners(right, lefts).length === 0).map((right) => pair(null, right)),
      ];
    },
  },
  sliding: {
    build: (left, right) =>
      left
        .join(right)
        .where(keyOf)
        .equalTo(keyOf)
        .window(sliding(2 * SPAN_MS, SPAN_MS))
        .apply(pair),
    model(lefts, rights) {
      const pane = (row: Row) => Math.floor(row.ts / SPAN_MS);
      const sharedWindows = (left: Row, right: Row) => Math.max(0, 2 - Math.abs(pane(left) - pane(right)));
      return lefts.flatMap((left) =>
        rights.flatMap((right) => Array(sharedWindows(left, right)).fill(pair(left, right))),
      );
    },
  },
  session: {
    build: (left, right) =>
      left
        .coGroup(right)
        .where(keyOf)
        .equalTo(keyOf)
        .window(session(SPAN_MS))
        .apply((lefts, rights) => group([...lefts, ...rights])),
    model(lefts, rights) {
      const sessions: Row[][] = [];
      for (const row of [...lefts, ...rights].sort((a, b) => a.ts - b.ts)) {
        const open = sessions.at(-1);
        if (open?.some((other) => row.ts - other.ts <= SPAN_MS)) open.push(row);
        else sessions.push([row]);
      }
      return sessions.map(group);
    },
  },
  // Of two versions with one time, the later to arrive wins, so a row shows only the time.
  asOf: {
    build: (left, right) =>
      left
        .asOfJoin(right, 'left')
        .within(SPAN_MS)
        .apply((row, version) => `${row.id} as of ${version?.ts ?? -Infinity}`),
    model: (lefts, rights) =>
      lefts.map((row) => {
        const times = rights.map(({ ts }) => ts).filter((ts) => ts <= row.ts && row.ts - ts <= SPAN_MS);
        return `${row.id} as of ${Math.max(...times)}`;
      }),
  },
  aggregate: {
    build: (left, right) =>
      left
        .union(right)
        .keyBy(keyOf)
        .window(sliding(3 * SPAN_MS, SPAN_MS))
        .aggregate({ rows: count(), ids: countDistinct(({ id }) => id), total: sum(({ ts }) => ts) })
        .map(({ key, window, rows, ids, total }) => `${key} from ${window.start}: ${rows} ${ids} ${total}`),
    model(lefts, rights) {
      const windows = new Map<string, number[]>();
      for (const { key, ts } of [...lefts, ...rights]) {
        for (const back of [0, 1, 2]) {
          const window = `${key} from ${(Math.floor(ts / SPAN_MS) - back) * SPAN_MS}`;
          windows.set(window, [...(windows.get(window) ?? []), ts]);
        }
      }
      return [...windows].map(([name, all]) => `${name}: ${all.length} ${all.length} ${all.reduce((a, b) => a + b)}`);
    },
  },
  // Each left row also names the one before it in its split, which shows any change of order.
  calls: {
    build(left, right, service) {
      const call = (rows: Pick<Stream<Row>, 'mapAsync'>) =>
        rows.mapAsync((row) => service().then(() => row), { concurrency: 2, timeout: 300, retries: 30 });
      const lefts = call(call(left.map((row) => row)));
      const previous = valueState<string>('previous');
      const order = lefts
        .keyBy(({ id }) => id.slice(0, 2))
        .process<string>(({ id }, ctx) => {
          ctx.emit(`${id} after ${ctx.state(previous).get() ?? `${ctx.key}.-1`}`);
          ctx.state(previous).set(id);
        });
      const pairs = lefts.keyBy(keyOf).intervalJoin(call(right).keyBy(keyOf), 'left').between(-SPAN_MS, SPAN_MS);
      const firsts = pairs.firstMatch().apply((row, first) => `${row.id} first ${first?.ts ?? Infinity}`);
      return order.union(firsts).map(String);
    },
    model: (lefts, rights) =>
      lefts.flatMap(({ id, ts }) => [
        `${id} after ${id.slice(0, 2)}.${Number(id.slice(3)) - 1}`,
        `${id} first ${Math.min(...rights.map((row) => row.ts).filter((other) => Math.abs(other - ts) <= SPAN_MS))}`,
      ]),
  },
  broadcast: {
    build: (left, right) =>
      left.connect(right.broadcast({ loadFirst: true })).process<string>({
        record: (row, ctx) => ctx.emit(`${row.id} sees ${ctx.state(rowsOfKey).get(row.key) ?? 0}`),
        broadcast(row, ctx) {
          ctx.state(rowsOfKey).set(row.key, (ctx.state(rowsOfKey).get(row.key) ?? 0) + 1);
        },
      }),
    model: (lefts, rights) => lefts.map((row) => `${row.id} sees ${rights.length}`),
  },
  table: {
    build: (left, right) => left.tableJoin(tableOf(right, keyOf), 'left').apply(pair),
    model: (lefts, rights) => lefts.map((row) => pair(row, lastRowOf(rights))),
  },
  // The left rows also make a table, whose foreign keys move between three rows of the right one.
  foreignKey: {
    build(left, right) {
      const partners = tableOf(right, (row) => [row.key, variantOf(row)]);
      const joined = tableOf(left, keyOf).join(partners, (row) => [row.key, variantOf(row)], 'left');
      return left.tableJoin(joined.apply(pair), 'left').apply((row, both) => `${row.id} finds ${both}`);
    },
    model(lefts, rights) {
      const last = lastRowOf(lefts);
      const both = last && pair(last, lastRowOf(rights.filter((row) => variantOf(row) === variantOf(last))));
      return lefts.map((row) => `${row.id} finds ${both}`);
    },
  },
} satisfies Record<string, Join>;

export type JoinName = keyof typeof JOINS;

export function randomInputs(random: Random, durationMs: number): Inputs {
  const keys = random.int(3, 12);
  const splitsOf = (side: string): Row[][] =>
    Array.from({ length: random.int(1, 3) }, (_, split) => {
      const rows: Row[] = [];
      // Some splits end early, so that checkpoints have to go on without them.
      const endMs = split > 0 && random.chance(0.3) ? durationMs / 3 : durationMs;
      for (let atMs = 0; atMs < endMs; atMs += random.pick([0, 5, random.int(0, 1200)])) {
        rows.push({
          id: `${side}${split}.${rows.length}`,
          key: random.int(1, keys),
          ts: atMs - random.int(0, DISORDER_MS),
        });
      }
      return rows;
    });
  return { left: splitsOf('l'), right: splitsOf('r') };
}

export const BROKEN_SINK = 'broken';

/**
 * A join, and a running count for each key: any record that is lost or taken twice changes the output.
 * A broken job gives wrong rows, and has a second sink that lets no checkpoint complete.
 */
export function jobWith(join: JoinName | null, isBroken = false, service: Service = async () => {}): BuiltJob {
  const source: Source<Row> = {
    system: 'simulated',
    label: 'rows',
    bounded: true,
    hasOwnTime: false,
    canLoadFirst: true,
  };
  const sink = toKafka<string>({ brokers: 'simulated:9092', topic: TOPIC, transactionTimeout: '5s' });
  const seen = valueState<number>('seen');
  const definition = defineJob('simulated', (job) => {
    const read = (name: string) =>
      job.source(name, source, { timestamp: (row) => row.ts, outOfOrderness: DISORDER_MS });
    const [left, right] = [read('left'), read('right')];
    const counts = left
      .union(right)
      .keyBy(keyOf)
      .process<string>({
        record(row, ctx) {
          ctx.state(seen).set((ctx.state(seen).get() ?? 0) + 1);
          ctx.emit(`${isBroken ? 'wrong ' : ''}key ${row.key} count ${ctx.state(seen).get()}`);
        },
      });
    const joined =
      join === null ? [] : [JOINS[join].build(left.keyBy(keyOf), right.keyBy(keyOf), service).name('join')];
    counts
      .name('count')
      .union(...joined)
      .sink('output', sink);
    if (isBroken) counts.sink(BROKEN_SINK, sink);
  });
  return buildJob(definition, {});
}

/** What the job must have committed in the end, sorted. */
export function modelOf(join: JoinName | null, inputs: Inputs): string[] {
  const [lefts, rights] = [inputs.left.flat(), inputs.right.flat()];
  const rows = [...new Set([...lefts, ...rights].map(keyOf))].flatMap((key) => {
    const [ownLefts = [], ownRights = []] = [lefts, rights].map((side) => side.filter((row) => row.key === key));
    const counts = [...ownLefts, ...ownRights].map((_, index) => `key ${key} count ${index + 1}`);
    return join === null ? counts : [...counts, ...JOINS[join].model(ownLefts, ownRights)];
  });
  return rows.sort();
}
