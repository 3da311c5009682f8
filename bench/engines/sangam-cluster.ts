import { join } from 'node:path';
import { outOfRange } from '@sangam/base';
import { type JobStatus, jobStatusSchema } from '@sangam/protocol';
import type { Params } from '../data/scenario.ts';
import { SIZES } from '../sizes.ts';
import { workFolder } from '../system/folders.ts';
import { meter, type Usage } from '../system/meter.ts';
import type { Program } from '../system/program.ts';
import type { Cluster, Setup } from './engine.ts';
import { jobArguments, jobFile, paramArguments, profilingEnvironment, sangam } from './sangam.ts';

/** Workers have one slot each, unless `oneWorker` has them all. A job takes all the slots that there were at the start. */
export class SangamCluster implements Cluster {
  readonly workers: Program[] = [];
  private jobId = '';

  static async start(
    setup: Setup,
    parallelism = SIZES.parallelism,
    { standby = false, oneWorker = false } = {},
  ): Promise<SangamCluster> {
    const folder = workFolder('sangam');
    const args = ['jobmanager', '--storage', join(folder, 'storage'), '--port', '0', '--http-port', '0'];
    const jobManagers: Program[] = [];
    const addresses: string[] = [];
    for (const ready of standby ? [/This job manager leads/, /Standing by for/] : [/listening/]) {
      const jobManager = sangam(standby ? [...args, '--standby'] : args);
      const [[, port]] = await Promise.all([jobManager.logged(/"port":(\d+)/), jobManager.logged(ready)]);
      jobManagers.push(jobManager);
      addresses.push(`127.0.0.1:${port}`);
    }
    const cluster = new SangamCluster(setup, parallelism, folder, jobManagers, ['--jobmanager', addresses.join(',')]);
    if (oneWorker) await cluster.addWorker(parallelism);
    else await Promise.all(Array.from({ length: parallelism }, () => cluster.addWorker()));
    return cluster;
  }

  private constructor(
    private readonly setup: Setup,
    private readonly parallelism: number,
    /** Holds `storage` and `workers`. */
    readonly folder: string,
    /** The first leads. */
    private readonly jobManagers: readonly Program[],
    private readonly address: readonly string[],
  ) {}

  async addWorker(slots = 1): Promise<void> {
    const dataDirectory = join(this.folder, 'workers', `${this.workers.length}`);
    const args = ['worker', ...this.address, '--slots', `${slots}`, '--data-dir', dataDirectory, '--http-port', '0'];
    const worker = sangam(args, profilingEnvironment(this.setup));
    this.workers.push(worker);
    await worker.logged(/has joined the job manager/);
  }

  signalLeader(signal: NodeJS.Signals): void {
    process.kill((this.jobManagers[0] ?? outOfRange()).pid, signal);
  }

  pids(): number[] {
    return [...this.jobManagers, ...this.workers].map(({ pid }) => pid);
  }

  logs(): string {
    return [...this.jobManagers, ...this.workers].map(({ log }) => log.slice(-2000)).join('\n');
  }

  async submit(job: string, params: Params, ...flags: string[]): Promise<void> {
    const args = ['submit', ...jobArguments(job, params, this.setup, this.parallelism), ...this.address, ...flags];
    this.jobId = await sangam(args).output();
  }

  /** Whatever is left out stays as the job of that name has it. */
  async deploy(job: string, params: Params): Promise<void> {
    await sangam(['deploy', jobFile(job), ...paramArguments(params), ...this.address]).output();
  }

  /** Of the latest job. */
  async status(): Promise<JobStatus> {
    return jobStatusSchema.parse(JSON.parse(await sangam(['status', this.jobId, '--json', ...this.address]).output()));
  }

  async run(job: string, params: Params): Promise<Usage> {
    const usage = await meter(
      () => this.pids(),
      () => this.submit(job, params, '--wait'),
    );
    const { runningSince, endedAt, restarts } = await this.status();
    if (runningSince === null || endedAt === null || restarts > 0) {
      throw new Error(`The job did not finish in one attempt:\n${this.logs()}`);
    }
    const seconds = (endedAt - runningSince) / 1000;
    return { ...usage, seconds, startUpSeconds: usage.seconds - seconds };
  }
}
