import { randomBytes } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import { every, linkPair, messageOf, SangamError, sleep, systemClock } from '@sangam/base';
import { Monitor } from '@sangam/diagnosis';
import {
  type ClusterView,
  type DeployedJob,
  type DeployOptions,
  type DeployResult,
  type Finding,
  type FromWorker,
  type JobManagerApi,
  type JobSettings,
  type JobStatus,
  type LinkToJobManager,
  type LinkToWorker,
  type LogEntry,
  MAX_PARALLELISM,
  type PeekOptions,
  type Sample,
  type StopOptions,
  type Submission,
  type ToWorker,
  type WorkerStatus,
} from '@sangam/protocol';
import type { Environment, JobManagerContext } from './context.ts';
import { Deployer } from './deployer.ts';
import type { JobHost } from './job-host.ts';
import { admitJob, checkNewJob, resumeJob, resumeStoredJob } from './job-intake.ts';
import { recoverJobs } from './job-recovery.ts';
import { checkParallelism } from './job-settings.ts';
import { JobTable } from './job-table.ts';
import { peek } from './peek.ts';
import { Epoch } from './storage/epoch.ts';
import { checkWritable } from './storage/savepoints.ts';
import { WorkerPool } from './worker-pool.ts';

/** A job manager without running jobs would otherwise never learn of its successor. */
const EPOCH_CHECK_INTERVAL_MS = 2000;

export type JobManagerOptions = Omit<Environment, 'clock' | 'randomHex'> & Partial<Environment>;

/** Claims the storage, which fences any earlier job manager, and takes over the jobs in it. */
export async function startJobManager(options: JobManagerOptions): Promise<JobManager> {
  return startInEpoch(environmentOf(options), await Epoch.claim(options.storage));
}

export function environmentOf(options: JobManagerOptions): Environment {
  const { clock = systemClock, randomHex = (bytes) => randomBytes(bytes).toString('hex') } = options;
  return { ...options, clock, randomHex };
}

export async function startInEpoch(environment: Environment, epoch: Epoch): Promise<JobManager> {
  const manager = new JobManager(environment, epoch);
  try {
    await manager.recover();
    return manager;
  } catch (error) {
    await manager.close();
    throw error;
  }
}

export class JobManager implements JobManagerApi {
  readonly view: ClusterView;
  readonly monitor: Monitor;
  /** Resolves when a newer job manager has taken over. This one has then let go of its workers. */
  readonly fenced: Promise<SangamError>;
  private readonly closing = new AbortController();
  private readonly context: JobManagerContext;
  private readonly jobs: JobTable;
  private readonly deployer: Deployer;
  private readonly stopChecking: () => void;

  constructor(environment: Environment, epoch: Epoch) {
    const { clock, log } = environment;
    const changed = (): void => this.jobs.reviewSoon();
    const pool = new WorkerPool(clock, log, changed);
    setMaxListeners(0, this.closing.signal);
    this.context = { ...environment, epoch, pool, changed, closing: this.closing.signal };
    this.jobs = new JobTable(this.context);
    this.deployer = new Deployer(this.jobs, this.context);
    this.view = { jobs: () => this.jobs.all().map((job) => this.jobs.statusOf(job)), workers: () => pool.statuses() };
    this.monitor = new Monitor(this.view, clock, (job, { level, code, operator, cause, cure }) => {
      const fields = { finding: code, operator };
      this.jobs.get(job.id)?.log.write(level === 'warning' ? 'warn' : 'info', `${cause} ${cure}`, fields);
    });
    this.fenced = new Promise((resolve) => {
      epoch.lost.addEventListener('abort', () => {
        this.shutDown(epoch.lost.reason);
        resolve(epoch.lost.reason);
      });
    });
    let isChecking = false;
    this.stopChecking = every(clock, EPOCH_CHECK_INTERVAL_MS, async () => {
      if (isChecking) return;
      isChecking = true;
      await epoch.check().catch((error) => log.debug({}, messageOf(error)));
      isChecking = false;
    });
  }

  async recover(): Promise<void> {
    for (const job of await recoverJobs(this.context)) this.jobs.add(job);
  }

  isReady(): boolean {
    return !this.closing.signal.aborted;
  }

  acceptWorker(link: LinkToWorker): void {
    this.context.pool.accept(link);
  }

  /** A worker's link to this job manager, within one process. */
  async connectLocally(): Promise<LinkToJobManager> {
    this.closing.signal.throwIfAborted();
    const [ours, theirs] = linkPair<ToWorker, FromWorker>();
    this.acceptWorker(ours);
    return theirs;
  }

  async submit(submission: Submission): Promise<JobStatus> {
    this.closing.signal.throwIfAborted();
    this.jobs.checkRoom();
    const job = await admitJob(await checkNewJob(submission, this.context, 'warn'), null, this.context);
    this.jobs.add(job);
    return this.jobs.statusOf(job);
  }

  async resume(name: string, submission: Submission): Promise<JobStatus> {
    const job = this.find(name);
    await resumeJob(job, submission, this.context).finally(this.context.changed);
    this.closing.signal.throwIfAborted();
    await job.cleanUp();
    return job.status();
  }

  async resumeStored(name: string): Promise<JobStatus> {
    const job = this.find(name);
    this.jobs.checkRoom();
    await resumeStoredJob(job).finally(this.context.changed);
    this.closing.signal.throwIfAborted();
    return this.jobs.statusOf(job);
  }

  async deployed(name: string): Promise<DeployedJob | null> {
    return this.deployer.deployed(name);
  }

  deploy(submission: Submission, options: DeployOptions): Promise<DeployResult> {
    return this.deployer.deploy(submission, options);
  }

  async remove(name: string): Promise<JobStatus> {
    const job = this.find(name);
    await this.jobs.remove(job);
    job.log.write('info', 'The job is removed.');
    return job.status();
  }

  async list(): Promise<JobStatus[]> {
    return this.view.jobs();
  }

  async status(name: string): Promise<JobStatus> {
    return this.jobs.statusOf(this.jobs.find(name));
  }

  async wait(name: string, abandoned?: AbortSignal): Promise<JobStatus> {
    return this.jobs.find(name).wait(abandoned);
  }

  async logs(name: string, after = -1): Promise<LogEntry[]> {
    return this.jobs.find(name).log.after(after);
  }

  async why(name: string): Promise<Finding[]> {
    return this.monitor.findings(this.jobs.find(name).record.id);
  }

  async peek(name: string, operator: string, options: PeekOptions, abandoned?: AbortSignal): Promise<Sample> {
    return peek(this.find(name), operator, options, abandoned);
  }

  settingsOf(name: string): JobSettings {
    return this.jobs.find(name).record.settings;
  }

  async cancel(name: string): Promise<JobStatus> {
    const job = this.find(name);
    if (job.record.state !== 'cancelled') job.refuseIfEnded();
    job.dispatch({ type: 'cancel' });
    return job.wait();
  }

  async savepoint(name: string, to: string): Promise<string> {
    const job = this.find(name);
    await this.checkTarget(job, to);
    return job.request({ type: 'savepoint', to });
  }

  async stop(name: string, { to, drain }: StopOptions): Promise<string> {
    const job = this.find(name);
    if (to !== null) await this.checkTarget(job, to);
    return job.request({ type: 'stop', to, drain });
  }

  async rescale(name: string, parallelism: number): Promise<JobStatus> {
    const job = this.find(name);
    if (!Number.isInteger(parallelism) || parallelism < 1 || parallelism > MAX_PARALLELISM) {
      throw new SangamError('SANGAM_USAGE', `The parallelism must be a whole number from 1 to ${MAX_PARALLELISM}.`);
    }
    checkParallelism(parallelism, job.record.settings.keyGroups);
    await job.request({ type: 'rescale', parallelism }, () => this.jobs.checkSlots(job, parallelism));
    return job.status();
  }

  async workers(): Promise<WorkerStatus[]> {
    return this.view.workers();
  }

  /** Has each running job take a checkpoint, commit it and give up its slots. No job is placed after this. */
  async haltJobs(graceMs: number): Promise<void> {
    if (graceMs === 0 || this.closing.signal.aborted) return;
    const { clock, pool } = this.context;
    const running = this.jobs.all().filter((job) => job.record.state === 'running');
    // The record then says that the job was not running, so the successor counts no restart.
    const halted = pool.vacate().then(() => Promise.all(running.map((job) => job.recordWriter.save())));
    await Promise.race([halted, sleep(clock, graceMs, this.closing.signal)]);
  }

  /** Lets go of the workers. Jobs stay in storage, for the next job manager. */
  async close(): Promise<void> {
    this.shutDown(new SangamError('SANGAM_UNAVAILABLE', 'The job manager is shutting down.'));
    await Promise.all(this.jobs.all().map((job) => job.recordWriter.saved()));
  }

  private find(name: string): JobHost {
    this.closing.signal.throwIfAborted();
    return this.jobs.find(name);
  }

  private async checkTarget(job: JobHost, to: string): Promise<void> {
    job.refuseIfEnded();
    await checkWritable(await this.context.openStorage(to));
  }

  private shutDown(reason: SangamError): void {
    if (this.closing.signal.aborted) return;
    this.closing.abort(reason);
    this.stopChecking();
    this.monitor.close();
    this.context.pool.close();
    for (const job of this.jobs.all()) job.abandon();
  }
}
