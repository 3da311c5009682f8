import { hasEnded, type JobStatus, SLOT_DIED, SLOT_HUNG, type Submission } from '@sangam/protocol';
import { filesOf, readDataFile, readNewestManifest } from '@sangam/storage';
import type { ManagerProcess } from './cluster.ts';
import { MOST_PARALLELISM, Nemesis } from './nemesis.ts';
import { Rig } from './rig.ts';
import { JOINS, type JoinName, modelOf, randomInputs } from './workload.ts';
import { NO_FAULTS, World } from './world.ts';

const TICK_MS = 200;

export interface Outcome {
  readonly rows: number;
  readonly faults: ReadonlyMap<string, number>;
}

/** Runs one job through a storm of faults and on to its end, and throws unless it committed exactly the model's rows. */
export async function simulate(seed: number, onTrace?: (line: string) => void): Promise<Outcome> {
  const world = new World(seed, onTrace);
  try {
    const rows = await world.run(new Simulation(world).run());
    return { rows, faults: world.faults };
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : cause;
    throw new Error(`Seed ${seed} failed: ${reason}\nReplay it: npm run simulate -- --seed ${seed} --trace`, { cause });
  }
}

class Simulation {
  private readonly rig: Rig;
  private readonly nemesis: Nemesis;
  private readonly model: string[];
  private readonly submission: Submission;
  /** How many job managers run with --standby. With none, a dead one is replaced by one that starts at once. */
  private readonly standbys: number;
  private stormEndsAtMs: number;
  private jobId = '';
  private isStartingManager = false;

  constructor(private readonly world: World) {
    const { random } = world;
    const inputMs = random.int(2000, 8000);
    const inputs = randomInputs(random, inputMs);
    const join = random.pick(Object.keys(JOINS) as JoinName[]);
    this.model = modelOf(join, inputs);
    this.rig = new Rig(world, inputs);
    this.nemesis = new Nemesis(this.rig, () => this.jobId, join);
    this.submission = this.rig.submission(join, {
      parallelism: random.int(1, MOST_PARALLELISM),
      keyGroups: random.pick([4, 7, 16]),
      checkpointIntervalMs: random.pick([150, 500, 2000]),
      stateMemoryBytes: random.pick([2000, 1 << 24]),
    });
    this.standbys = random.pick([0, 0, 2, 3]);
    // Mostly it outlasts the input, and so strikes the job's last steps too.
    this.stormEndsAtMs = inputMs * random.pick([0.7, 3, 6]);
  }

  async run(): Promise<number> {
    const { world, rig, nemesis } = this;
    await this.submit(this.submission);
    const strikeChance = world.random.pick([0.05, 0.15, 0.3]);
    for (;;) {
      await world.sleep(world.random.int(0, 2 * TICK_MS));
      const isStormy = world.nowMs < this.stormEndsAtMs;
      world.rates = isStormy ? nemesis.rates : NO_FAULTS;
      if (isStormy && world.random.chance(strikeChance)) nemesis.strike();
      this.replaceTheDead();
      const job = rig
        .liveManagers()
        .at(-1)
        ?.manager.view.jobs()
        .find(({ id }) => id === this.jobId);
      if (job?.state === 'finished') break;
      if (job !== undefined && hasEnded(job.state)) await this.goOnWith(job);
    }
    // A job is not finished until its output is there, and nothing that wakes up late may add to it.
    this.checkOutput();
    await this.calmDown();
    this.checkOutput();
    await this.checkStorage();
    return this.model.length;
  }

  /** As Kubernetes would. */
  private replaceTheDead(): void {
    const { rig, world } = this;
    if (rig.standbys.filter(({ process }) => process.isAlive).length < this.standbys) rig.startStandby();
    if (this.standbys === 0 && rig.liveManagers().length === 0 && !this.isStartingManager) {
      this.isStartingManager = true;
      void rig.startManager().then(() => {
        this.isStartingManager = false;
      });
    }
    if (rig.workers.filter(({ process }) => process.isAlive).length < 3) rig.startWorker(world.random.int(2, 3));
  }

  /** Ends the faults, and lets all that they delayed play out. */
  private async calmDown(): Promise<void> {
    this.world.rates = NO_FAULTS;
    await this.world.sleep(25_000);
  }

  /** In a calm, since a client that cannot tell whether its job was accepted has to look before it submits again. */
  private async submit(submission: Submission): Promise<void> {
    const { manager } = this.rig.liveManagers().at(-1) ?? (await this.startFirstManager()) ?? {};
    if (manager === undefined) throw new Error('A job manager did not start in a calm.');
    this.jobId = (await manager.submit(submission)).id;
  }

  private async startFirstManager(): Promise<ManagerProcess | undefined> {
    if (this.standbys === 0) return this.rig.startManager();
    this.rig.startStandby();
    await this.world.sleep(TICK_MS);
    return this.rig.liveManagers().at(-1);
  }

  /** As an operator would: resumes the job, or starts another from its last checkpoint. */
  private async goOnWith(job: JobStatus): Promise<void> {
    const { world, rig, nemesis } = this;
    const cause = job.failures.at(-1);
    // A job that had failed fails again when a deploy does not mend it.
    const isRolledBack = job.lastDeploy?.error != null && job.lastDeploy.at === job.endedAt;
    if (job.state !== 'stopped' && !isRolledBack && cause?.code !== SLOT_DIED && cause?.code !== SLOT_HUNG) {
      throw new Error(`The job ended as ${job.state}: ${cause?.message}\n${cause?.stack}`);
    }
    const submission = { ...this.submission, parallelism: world.random.int(1, MOST_PARALLELISM) };
    if (job.lastCheckpoint === null || world.random.chance(0.5))
      return nemesis.ask((api, id) => api.resume(id, submission));
    const pausedAtMs = world.nowMs;
    await this.calmDown();
    this.stormEndsAtMs += world.nowMs - pausedAtMs;
    const { manager } = (await rig.startManager()) ?? {};
    const directory = rig.storage.within(`cluster/jobs/${job.id}`);
    // An earlier request to resume it may have been carried out in the meantime.
    if ((await manager?.status(job.id))?.state !== job.state) return;
    const isDrained = (await readNewestManifest(directory))?.drained;
    if (isDrained && job.state === 'stopped') return nemesis.ask((api, id) => api.resume(id, submission));
    world.strikes(1, 'restore as a new job', 'operator');
    await this.submit({ ...submission, from: directory.location });
  }

  private checkOutput(): void {
    const surplus = new Map<string, number>();
    for (const row of this.rig.output()) surplus.set(row, (surplus.get(row) ?? 0) + 1);
    for (const row of this.model) surplus.set(row, (surplus.get(row) ?? 0) - 1);
    const [lost = [], extra = []] = [-1, 1].map((sign) => [...surplus].filter(([, count]) => count * sign > 0));
    if (lost.length + extra.length === 0) return;
    const examples = (rows: [string, number][]): string => JSON.stringify(rows.slice(0, 3).map(([row]) => row));
    throw new Error(
      `${lost.length} row(s) lost ${examples(lost)}, ${extra.length} repeated or wrong ${examples(extra)}.`,
    );
  }

  /** The next job manager finds the job finished and leaves only its record. Every savepoint is whole. */
  private async checkStorage(): Promise<void> {
    const { rig } = this;
    const state = (await (await rig.startManager())?.manager.status(this.jobId))?.state;
    if (state !== 'finished') throw new Error(`The next job manager found the job ${state}.`);
    const left = (await rig.storage.list(`cluster/jobs/${this.jobId}`)).filter((path) => !path.includes('/records/'));
    if (left.length > 0) throw new Error(`Files were left: ${left}`);
    for (const path of (await rig.storage.list('savepoints')).filter((path) => path.endsWith('.manifest'))) {
      const savepoint = rig.storage.within(path.replace(/\/checkpoints\/.*/, ''));
      const checkpoint = await readNewestManifest(savepoint);
      for (const file of checkpoint ? filesOf(checkpoint) : []) await readDataFile(savepoint, file);
    }
  }
}
