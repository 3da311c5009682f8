// Sampling in simulated time, where waits cost nothing.
import { expect, it } from 'vitest';
import { MAX_SAMPLES_AT_ONCE } from '../../packages/jobmanager/src/sample-collector.ts';
import { Rig } from './rig.ts';
import { modelOf, randomInputs } from './workload.ts';
import { World } from './world.ts';

const TEN = { limit: 10, waitMs: 2000 };

/** A join has run for three seconds on two slots. Whatever is sampled, it must end with the model's rows. */
function scenario(name, script) {
  it(name, async () => {
    const world = new World(1);
    const inputs = randomInputs(world.random, 30_000);
    const rig = new Rig(world, inputs);
    const play = async () => {
      const { manager } = await rig.startManager();
      rig.startWorker(2);
      const { id, graph } = await manager.submit(rig.submission('interval', { parallelism: 2 }));
      await world.sleep(3000);
      const ids = graph.nodes.map((node) => node.id);
      await script({ world, rig, ids, peek: (operator, ...rest) => manager.peek(id, operator, ...rest) });
      expect((await manager.wait(id)).state).toBe('finished');
      expect(rig.output()).toEqual(modelOf('interval', inputs));
      await expect(manager.peek(id, ids[0], TEN)).rejects.toThrow('because it has ended as finished');
    };
    await world.run(play());
  });
}

scenario('every operator gives a sample, from both its subtasks and between calls', async ({ world, ids, peek }) => {
  const samples = await Promise.all(ids.map((id) => peek(id, { limit: 4, waitMs: 10_000 })));
  expect(samples.map(({ records }) => records.length)).toEqual(ids.map(() => 4));
  const { records } = await peek(ids.at(-1), { limit: 100, waitMs: 5000 });
  expect(records.slice(0, 2).map(({ subtask }) => subtask)).toEqual([0, 1]);

  const briefly = (series) => peek(ids[0], { limit: 100, waitMs: 1, series });
  await briefly(7);
  await world.sleep(1500);
  const [continued, fresh] = await Promise.all([briefly(7), briefly(8)]);
  expect(continued.records.length).toBeGreaterThan(fresh.records.length + 2);
});

scenario('a frozen slot is named, and one that dies ends the wait', async ({ world, rig, ids, peek }) => {
  rig.slots[1].freeze(6000);
  expect((await peek(ids.at(-1), { limit: 100, waitMs: 100 })).unanswered).toEqual([1]);
  await world.sleep(5000);
  const since = world.nowMs;
  const waiting = peek(ids.at(-1), { limit: 100, waitMs: 10_000 });
  rig.slots[0].kill();
  expect((await waiting).unanswered).toContain(0);
  expect(world.nowMs - since).toBeLessThan(5000);
});

scenario('samples are bounded in number, and one that is abandoned frees its place', async ({ world, ids, peek }) => {
  const leaving = new AbortController();
  const long = { limit: 100, waitMs: 10_000 };
  const waiting = Array.from({ length: MAX_SAMPLES_AT_ONCE }, () => peek(ids[0], long, leaving.signal));
  leaving.abort();
  await Promise.all(waiting);
  await expect(peek(ids[0], TEN)).rejects.toMatchObject({ code: 'SANGAM_LIMIT' });
  await world.sleep(1100);
  expect((await peek(ids[0], TEN)).records).not.toEqual([]);
  for (const options of [{ limit: 101 }, { limit: 0 }, { waitMs: 10_001 }, { waitMs: Number.NaN }]) {
    await expect(peek(ids[0], { ...TEN, ...options })).rejects.toMatchObject({ code: 'SANGAM_USAGE' });
  }
});
