import { listState, mapState, valueState } from 'sangam';
import { expect, it } from 'vitest';
import { start } from './harness.ts';
import { collected, sourceOf } from './join-jobs.ts';

/** A job whose `ttl` can be changed for its next restart. Each record writes, or reads, one of each kind of state. */
async function jobWith(firstTtl) {
  let ttl = firstTtl;
  const { test, values } = await start((job) => {
    const built = ttl;
    sourceOf(job, 'in')
      .keyBy(({ key }) => key)
      .process((record, ctx) => {
        const options = { ttl: record.ttl ?? built };
        const value = ctx.state(valueState('value', options));
        const list = ctx.state(listState('list', options));
        const map = ctx.state(mapState('map', options));
        if (!record.writes)
          return ctx.emit([value.get() ?? 0, list.size, [...list].length, map.size / 40, Number(map.has(7))].join(''));
        value.set(1);
        list.add(1);
        for (let n = 0; n < 40; n++) map.set(n, 1);
      })
      .sink('rows', collected);
  });
  return {
    write: (key, ownTtl?) => test.push('in', { key, ts: 0, writes: true, ttl: ownTtl }),
    pass: (ms) => test.advanceProcessingTime(ms),
    async changeTo(newTtl) {
      ttl = newTtl;
      await test.restart({ parallelism: 2 });
    },
    async has(key) {
      await test.push('in', { key, ts: 0 });
      expect(['00000', '11111']).toContain(values().at(-1));
      return values().at(-1) === '11111';
    },
  };
}

it.each([
  ['added', undefined, 100],
  ['shortened', 10_000, 100],
  ['lengthened', 50, 100],
])('applies a ttl that is %s to what was written before', async (_, before, after) => {
  const job = await jobWith(before);
  await job.write('a');
  await job.pass(40);
  await job.changeTo(after);
  await job.pass(59);
  expect(await job.has('a')).toBe(true);
  await job.changeTo(after);
  await job.pass(1);
  expect(await job.has('a')).toBe(false);
});

it('keeps what is alive when the ttl is removed, and does not bring back what had expired', async () => {
  const job = await jobWith(100);
  await job.write('expired');
  await job.pass(60);
  await job.write('alive');
  await job.pass(60);
  await job.changeTo(undefined);
  await job.pass(10_000);
  expect([await job.has('expired'), await job.has('alive')]).toEqual([false, true]);
});

it('expires each value by its own ttl where a job uses several for one state', async () => {
  const job = await jobWith(100);
  await job.write('usual');
  await job.write('short', 10);
  await job.write('long', 1000);
  await job.changeTo(100);
  const alive = async () => [await job.has('short'), await job.has('usual'), await job.has('long')];
  await job.pass(10);
  expect(await alive()).toEqual([false, true, true]);
  await job.pass(90);
  expect(await alive()).toEqual([false, false, true]);
});
