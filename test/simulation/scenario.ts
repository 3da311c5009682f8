import { expect, it } from 'vitest';
import { Rig } from './rig.ts';
import { modelOf, randomInputs } from './workload.ts';
import { World } from './world.ts';

const INPUT_MS = 12_000;
export const BACKUPS = '/memory/backups';

/** A job manager, two workers of two slots, and an interval join of parallelism 2 that has run for five seconds. */
export function scenario(name, script, changes = {}, inputMs = INPUT_MS) {
  it(name, async () => {
    const world = new World(1);
    const inputs = randomInputs(world.random, inputMs);
    const rig = new Rig(world, inputs);
    const play = async () => {
      const { manager, process } = await rig.startManager();
      for (const slots of [2, 2]) rig.startWorker(slots);
      const { id } = await manager.submit(rig.submission('interval', { parallelism: 2, ...changes }));
      await world.sleep(5000);
      await script({
        ...{ world, rig, manager, process, id },
        directory: rig.storage.within(`cluster/jobs/${id}`),
        stop: (options) => manager.stop(id, { to: BACKUPS, drain: false, ...options }),
        submit: (from, more = {}, join = 'interval') => manager.submit(rig.submission(join, { from, ...more })),
        async finishes(job = id, by = manager) {
          const ended = await by.wait(job);
          expect(ended.state).toBe('finished');
          expect(rig.output()).toEqual(modelOf('interval', inputs));
          return ended;
        },
      });
    };
    await world.run(play());
  });
}
