import { isSangamError } from '@sangam/base';
import type { JobManager } from '@sangam/jobmanager';
import type { Submission } from '@sangam/protocol';
import { FLAWS, type Rig } from './rig.ts';
import type { JoinName } from './workload.ts';
import { type FaultRates, NO_FAULTS } from './world.ts';

export const MOST_PARALLELISM = 4;
const SAVEPOINTS = '/memory/savepoints';

const HIGHEST_RATES: FaultRates = {
  crash: 0.01,
  freeze: 0.01,
  slowMessage: 0.02,
  brokenLink: 0.001,
  slowStorage: 0.02,
  failedStorage: 0.01,
  failedBroker: 0.05,
};

/** Does to a cluster what the world and its operators do. Each seed leaves some kinds out, so that others go deep. */
export class Nemesis {
  readonly rates: FaultRates;
  private readonly acts: [name: string, act: () => unknown][];

  constructor(
    private readonly rig: Rig,
    private readonly jobId: () => string,
    join: JoinName,
  ) {
    const { random } = rig.world;
    this.rates = { ...NO_FAULTS };
    for (const [kind, highest] of Object.entries(HIGHEST_RATES)) {
      this.rates[kind as keyof FaultRates] = highest * random.pick([0, 0.1, 0.3, 1]);
    }
    const slot = () => random.pick(rig.slots.filter(({ isAlive }) => isAlive));
    const worker = () => random.pick(rig.workers.filter(({ process }) => process.isAlive));
    const manager = () => random.pick(rig.liveManagers());
    const acts: Record<string, () => unknown> = {
      'slot crash': () => slot()?.kill(),
      'slot freeze': () => slot()?.freeze(random.int(100, 15_000)),
      'worker crash': () => worker()?.process.kill(),
      'worker freeze': () => worker()?.process.freeze(random.int(100, 15_000)),
      'worker shutdown': () => {
        const chosen = worker();
        chosen?.process.deliver(() => void chosen.worker.close(5000));
      },
      'jobmanager crash': () => manager()?.process.kill(),
      'jobmanager freeze': () => manager()?.process.freeze(random.int(100, 15_000)),
      'jobmanager shutdown': () => {
        const leader = rig.standbys.find(({ process, leadership }) => process.isAlive && leadership.leader());
        if (leader) rig.shutDown(leader);
      },
      'second job manager': () => {
        // With workers of its own, it can start an attempt while the first is still at work.
        void rig.startManager().then((started) => started && rig.startWorker(MOST_PARALLELISM, started));
      },
      rescale: () => this.ask((api, id) => api.rescale(id, random.int(1, MOST_PARALLELISM))),
      deploy: () => this.deploy((changes) => rig.version(join, random.int(1, 3), changes)),
      'deploy of a broken version': () => this.deploy((changes) => rig.brokenVersion(random.pick(FLAWS), changes)),
      savepoint: () => this.ask((api, id) => api.savepoint(id, SAVEPOINTS)),
      stop: () => this.ask((api, id) => api.stop(id, { to: random.pick([null, SAVEPOINTS]), drain: false })),
    };
    this.acts = Object.entries(acts).filter(() => random.chance(0.6));
  }

  strike(): void {
    const { world } = this.rig;
    const [name, act] = world.random.pick(this.acts) ?? [];
    if (name !== undefined && world.strikes(1, name, 'nemesis')) act?.();
  }

  private deploy(versionWith: (changes: Partial<Submission>) => Submission): void {
    const { world } = this.rig;
    this.ask(async (api, id) => {
      const job = await api.deployed('simulated');
      // A job that has finished would be started again, from nothing.
      if (job?.id !== id || job.state === 'finished') return;
      const { checkpointIntervalMs, stateMemoryBytes } = job.settings;
      const parallelism = world.random.int(1, MOST_PARALLELISM);
      const version = versionWith({ parallelism, checkpointIntervalMs, stateMemoryBytes });
      const options = { revision: job.revision, timeoutMs: world.random.pick([3000, 20_000]) };
      const { action } = await this.rig.deploy(api, version, options).catch((error) => {
        world.strikes(Number(error.message.includes('old version')), 'deploy rolled back', 'client');
        throw error;
      });
      world.strikes(Number(action === 'swap'), 'deploy taken', 'client');
    });
  }

  /** A request may be refused, or never be answered. Any other error is a fault of the product's. */
  ask(request: (manager: JobManager, id: string) => Promise<unknown>): void {
    const { process, manager } = this.rig.liveManagers().at(-1) ?? {};
    if (manager === undefined) return;
    process?.deliver(() => {
      request(manager, this.jobId()).catch((error) => {
        this.rig.world.trace('client', error.message);
        if (!isSangamError(error) || /STATE$/.test(error.code))
          this.rig.world.violate(`A request failed: ${error.stack}`);
      });
    });
  }
}
