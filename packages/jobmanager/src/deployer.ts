import { broken, SangamError } from '@sangam/base';
import type { DeployedJob, DeployOptions, DeployResult, Submission } from '@sangam/protocol';
import { readBundle } from '@sangam/storage';
import type { JobManagerContext } from './context.ts';
import type { JobHost } from './job-host.ts';
import {
  admitJob,
  type Checked,
  checkNewJob,
  checkNewVersion,
  digestOf,
  refuseIfDrained,
  storeVersion,
  warnOf,
} from './job-intake.ts';
import type { JobTable } from './job-table.ts';
import { changesBetween } from './version-changes.ts';

const OUTDATED: DeployResult = { action: 'outdated', id: null, changes: [], warnings: [] };

/** Serves `sangam deploy`: one at a time for each name, so that two of the same version do the work once. */
export class Deployer {
  private readonly queues = new Map<string, Promise<unknown>>();

  constructor(
    private readonly jobs: JobTable,
    private readonly context: JobManagerContext,
  ) {}

  deployed(name: string): DeployedJob | null {
    const job = this.jobNamed(name);
    if (job === undefined) return null;
    const { id, state, trial } = job.record;
    const { settings, code } = trial?.previous ?? job.record;
    return { id, state, settings, revision: [id, code, settings.parallelism, state === 'finished'].join() };
  }

  async deploy(submission: Submission, options: DeployOptions): Promise<DeployResult> {
    const { name } = submission.graph;
    const result = (this.queues.get(name) ?? Promise.resolve()).then(() => this.serve(name, submission, options));
    const last = result.catch(() => {});
    this.queues.set(name, last);
    return result.finally(() => this.queues.get(name) === last && this.queues.delete(name));
  }

  /** The one that has not ended, or else the last to have ended. A cancelled job has been given up. */
  private jobNamed(name: string): JobHost | undefined {
    const named = this.jobs.named(name).filter(({ record }) => record.state !== 'cancelled');
    const live = named.filter(({ record }) => record.endedAt === null);
    if (live.length <= 1)
      return live[0] ?? named.sort((a, b) => (a.record.endedAt ?? 0) - (b.record.endedAt ?? 0)).at(-1);
    throw new SangamError(
      'SANGAM_REFUSED',
      `Several jobs are named ${JSON.stringify(name)}: ${live.map(({ record }) => record.id).join(', ')}. ` +
        'Stop or cancel all but one, or deploy under another --name.',
    );
  }

  private async serve(name: string, submission: Submission, options: DeployOptions): Promise<DeployResult> {
    this.context.closing.throwIfAborted();
    const { requestId } = options;
    const served = this.jobs
      .named(name)
      .find(({ record }) => [record.trial, record.lastDeploy].some((deploy) => deploy?.requestId === requestId));
    if (served !== undefined) {
      await this.awaitVerdict(served);
      return { action: 'swap', id: served.record.id, changes: [], warnings: [] };
    }
    const job = this.jobNamed(name);
    if (job !== undefined) await this.awaitTurn(job, options);
    if (this.isOutdated(name, options)) return OUTDATED;
    if (job === undefined) return this.start(submission, options);
    if (job.record.state !== 'finished') return this.replace(job, submission, options);
    // A pipeline that is run again must not write the output of a bounded job twice.
    const fresh = await checkNewJob(submission, this.context, 'adopt');
    const isSame = (await this.changesOf(job, fresh)).length === 0;
    if (isSame) return { action: 'none', id: job.record.id, changes: [], warnings: [] };
    const started = await this.start(submission, options);
    const warning = `The job ${job.record.id} of this name has finished, so this one does not go on from its state.`;
    return { ...started, warnings: [warning, ...started.warnings] };
  }

  private isOutdated(name: string, { revision }: DeployOptions): boolean {
    return (this.deployed(name)?.revision ?? null) !== revision;
  }

  private async start(submission: Submission, { requestId, timeoutMs, dryRun }: DeployOptions): Promise<DeployResult> {
    this.jobs.checkRoom();
    const checked = await checkNewJob(submission, this.context, 'adopt');
    const result: DeployResult = { action: 'start', id: null, changes: [], warnings: checked.warnings };
    if (dryRun) return result;
    const job = await admitJob(checked, { requestId, timeoutMs, previous: null }, this.context);
    this.jobs.add(job);
    await this.awaitVerdict(job);
    return { ...result, id: job.record.id };
  }

  private async replace(job: JobHost, submission: Submission, options: DeployOptions): Promise<DeployResult> {
    const { id, settings } = job.record;
    // A job that has yet to store a checkpoint of its own still needs the leave that it was started with.
    const allowReplay = submission.allowReplay || settings.allowReplay;
    // From another directory, the same relative paths would be other files, to be read and written from the start.
    const { workingDirectory } = settings;
    const keyGroups = submission.keyGroups ?? settings.keyGroups;
    const { pinnedId } = job.record;
    const wanted = { ...submission, allowReplay, workingDirectory, keyGroups };
    const checked = await checkNewVersion(job, wanted, this.context).catch((error) => {
      // The job runs on meanwhile, and may have let go of the checkpoint that was being read.
      if (!job.isFinishedOrCancelled && job.record.pinnedId === pinnedId) throw error;
    });
    if (checked === undefined) return OUTDATED;
    const changes = await this.changesOf(job, checked);
    const warnings = [...checked.warnings];
    if (submission.from !== null) warnings.push('--from is not used, since the job has state of its own.');
    if (submission.workingDirectory !== workingDirectory) {
      warnings.push(`The job's relative paths, if it has any, still start in ${workingDirectory}.`);
    }
    if (changes.length === 0 && !job.hasEnded) return { action: 'none', id, changes, warnings };
    refuseIfDrained(job, checked.fitted);
    this.jobs.checkSlots(job, checked.settings.parallelism);
    const result: DeployResult = { action: job.hasEnded ? 'resume' : 'swap', id, changes, warnings };
    if (options.dryRun) return result;

    const version = await storeVersion(checked, job.directory);
    do await this.awaitTurn(job, options);
    while (job.isBusy);
    const isSameJob = !this.isOutdated(settings.graph.name, options) && job.hasEnded === (result.action === 'resume');
    if (!isSameJob || job.isLocked || job.isFinishedOrCancelled) {
      await job.directory.removeCode(version.code);
      return OUTDATED;
    }
    this.jobs.checkSlots(job, checked.settings.parallelism);
    const { requestId, timeoutMs } = options;
    job.dispatch({
      type: 'upgrade',
      upgrade: { requestId, timeoutMs, version, changes, checkedId: checked.fitted?.id ?? 0 },
    });
    warnOf(job, checked);
    await this.awaitVerdict(job);
    return result;
  }

  private async changesOf({ record, directory }: JobHost, { submission, settings }: Checked): Promise<string[]> {
    const hasCode = record.state !== 'finished';
    const codeDigest =
      record.codeDigest ?? (hasCode ? digestOf(await readBundle(directory.storage, record.code)) : null);
    return changesBetween({ ...record, codeDigest }, { settings, codeDigest: digestOf(submission.bundle) });
  }

  /** Another deploy ends by its own deadline, but a savepoint or a stop has none. */
  private async awaitTurn(job: JobHost, { timeoutMs }: DeployOptions): Promise<void> {
    await job.until(() => job.record.trial === null);
    const late = new AbortController();
    const cancel = this.context.clock.after(timeoutMs, () => {
      late.abort(job.refusal('is busy with another request. Try again when that is done.'));
    });
    await job.until(() => !job.isBusy, late.signal).finally(cancel);
  }

  private async awaitVerdict(job: JobHost): Promise<void> {
    const { record, lifecycle } = job;
    await job.until(() => !lifecycle.upgrades.isUnderWay && (job.hasEnded || record.endedAt === null));
    await job.recordWriter.saved();
    this.context.closing.throwIfAborted();
    const { error } = record.lastDeploy ?? broken('a deploy that has ended is recorded');
    if (error !== null) throw job.refusal(`${aftermathOf(job)}\n${error}`);
    if (record.state !== 'failed') return;
    throw job.refusal(`has failed after the new version took over.\n${record.failures.at(-1)?.message}`);
  }
}

function aftermathOf({ record, hasEnded }: JobHost): string {
  if (hasEnded) return `could not be deployed, and is ${record.state}.`;
  return `could not be deployed, and ${record.state === 'running' ? 'runs on with' : 'is back at'} its old version.`;
}
