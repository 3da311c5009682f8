// First matches, and calls with and without keys. Savepoints of it are checked in, so it must never change.
import { defineJob } from 'sangam';
import { haltingSource } from './halting-source.ts';

const event = (n: number) => ({ n, key: ['a', 7, ['b', 2n]][n % 3], ts: n * 10 - 200 });
type Event = ReturnType<typeof event>;

export default defineJob('calls', (job) => {
  const read = (name: string) =>
    job.source(name, haltingSource(job, event), { timestamp: ({ ts }) => ts, outOfOrderness: 100, maxDrift: '1h' });
  const keyOf = ({ key }: Event) => key as string;
  const [left, right] = [read('left'), read('right')];

  left
    .keyBy(keyOf)
    .intervalJoin(right.filter(({ n }) => n % 10 < 3).keyBy(keyOf), 'left')
    .between(-40, 120)
    .firstMatch()
    .timestampFrom('right')
    .apply((l, r, ctx) => `${l.n} ${r?.n ?? '-'} at ${ctx.timestamp}`)
    .name('first')
    .print('first');

  // The last records before the stop are never answered, so that some are being called and some are queued.
  const call = ({ n }: Event) => (job.params.half && n >= 48 ? new Promise<number>(() => {}) : n);
  for (const [name, events] of Object.entries({ keyed: left.keyBy(keyOf), plain: right })) {
    events
      .mapAsync(call, { concurrency: 2, timeout: '1h' })
      .name(name)
      .process<string>((n, ctx) => ctx.emit(`${n} at ${ctx.timestamp}`))
      .print(name);
  }
});
