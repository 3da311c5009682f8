import { expect, it } from 'vitest';
import { Rig } from './rig.ts';
import { modelOf, randomInputs } from './workload.ts';
import { World } from './world.ts';

const GIB = 2 ** 30;

it('places a job only where its state budget fits, unless it has run and nothing larger is left', async () => {
  const world = new World(1);
  const inputs = randomInputs(world.random, 8000);
  const rig = new Rig(world, inputs);
  const play = async () => {
    const { manager } = await rig.startManager();
    const { id } = await manager.submit(rig.submission('interval', { parallelism: 2, stateMemoryBytes: 2 * GIB }));
    rig.startWorker(4, undefined, GIB);
    await world.sleep(1000);
    expect((await manager.status(id)).waitingForSlots).toEqual({ needed: 2, free: 0, workers: 0, tooSmall: 1 });
    expect((await manager.why(id))[0].cause).toContain('does not fit the slots of 1 worker');

    rig.startWorker(2, undefined, 4 * GIB);
    await world.sleep(2000);
    const large = rig.workers[1].process;
    expect((await manager.status(id)).slots.map(({ worker }) => worker)).toEqual([large.name, large.name]);
    await expect(manager.rescale(id, 3)).rejects.toThrow('runs on with parallelism 2');

    large.kill();
    expect((await manager.wait(id)).state).toBe('finished');
    expect((await manager.logs(id)).map(({ message }) => message).join()).toContain('lowered to 539.0 MB');
    expect(rig.output()).toEqual(modelOf('interval', inputs));
  };
  await world.run(play());
});
