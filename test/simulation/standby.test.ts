// Failover in simulated time, where its bounds do not depend on the machine.
import { expect, it } from 'vitest';
import { newestEpoch } from '../../packages/jobmanager/src/storage/epoch.ts';
import { Rig } from './rig.ts';
import { modelOf, randomInputs } from './workload.ts';
import { NO_FAULTS, World } from './world.ts';

const INPUT_MS = 30_000;

/** A leader, two standbys, two workers, and a join that has run for three seconds. It must end with the model's rows. */
function scenario(name, script, changes = {}) {
  it(name, async () => {
    const world = new World(1);
    const inputs = randomInputs(world.random, INPUT_MS);
    const rig = new Rig(world, inputs);
    const leading = () => rig.liveManagers().at(-1)?.manager;
    const msUntil = async (condition) => {
      const since = world.nowMs;
      while (!(await condition())) await world.sleep(50);
      return world.nowMs - since;
    };
    const play = async () => {
      const first = rig.startStandby();
      await msUntil(leading);
      for (const slots of [2, 2]) {
        rig.startStandby();
        rig.startWorker(slots);
      }
      const { id } = await leading().submit(rig.submission('interval', { parallelism: 2, ...changes }));
      await world.sleep(3000);
      const epoch = () => newestEpoch(rig.storage.within('cluster'));
      await script({ world, rig, first, epoch, msUntil, job: () => leading()?.view.jobs()[0] });
      await msUntil(async () => (await leading()?.status(id))?.state === 'finished');
      expect(rig.output()).toEqual(modelOf('interval', inputs));
    };
    await world.run(play());
  });
}

for (const [fault, strike] of Object.entries({ dies: (p) => p.kill(), freezes: (p) => p.freeze(20_000) })) {
  scenario(`one standby has rows flowing within 15 s when the leader ${fault}`, async (scene) => {
    const { world, rig, first, epoch, msUntil } = scene;
    strike(first.process);
    await world.sleep(1000);
    const rows = rig.output().length;
    expect(await msUntil(() => rig.output().length > rows)).toBeLessThan(14_000);
    await world.sleep(120_000);
    expect([await epoch(), rig.liveManagers().length]).toEqual([2, 1]);
  });
}

scenario('an ousted leader stands by, and takes over again', async ({ world, rig, first, epoch, msUntil }) => {
  first.process.freeze(10_000);
  await world.sleep(12_000);
  expect(first.leadership.role()).toMatchObject({ epoch: null, reachesStorage: true });
  for (const { process } of rig.standbys.slice(1)) process.kill();
  expect(await msUntil(() => first.leadership.leader())).toBeLessThan(8000);
  expect(await epoch()).toBe(3);
  await world.sleep(1000);
  expect(await rig.storage.list('cluster/heartbeats')).toEqual(['cluster/heartbeats/0000000003']);
});

scenario(
  'a leader that shuts down commits a last checkpoint, and hands over at once',
  async ({ rig, first, msUntil, job }) => {
    expect(rig.output()).toEqual([]);
    rig.shutDown(first);
    await msUntil(() => !first.process.isAlive);
    expect(rig.output()).not.toEqual([]);
    expect(await msUntil(() => job()?.state === 'running')).toBeLessThan(3000);
    expect(job().restarts).toBe(0);
  },
  { checkpointIntervalMs: 600_000 },
);

for (const [fault, rates] of Object.entries({ down: { failedStorage: 1 }, slow: { slowStorage: 1 } })) {
  scenario(`nobody is ousted while the storage is ${fault} for all`, async ({ world, epoch }) => {
    world.rates = { ...NO_FAULTS, ...rates };
    await world.sleep(90_000);
    world.rates = NO_FAULTS;
    await world.sleep(20_000);
    expect(await epoch()).toBe(1);
  });
}

scenario('a standby that was frozen does not blame the leader', async ({ world, rig, epoch }) => {
  for (const { process } of rig.standbys) process.freeze(30_000);
  await world.sleep(60_000);
  expect(await epoch()).toBe(1);
});

scenario('one that writes no heartbeats and takes the storage is left alone for a minute', async (scene) => {
  const { world, rig, epoch, msUntil } = scene;
  for (const { process } of rig.standbys.slice(1)) process.kill();
  const intruder = await rig.startManager();
  await world.sleep(55_000);
  expect(await epoch()).toBe(2);
  intruder.process.kill();
  await msUntil(async () => (await epoch()) === 3);
});
