import { status as callStatus } from '@grpc/grpc-js';
import { formatSetting, isSangamError, SangamError, sleep, systemClock } from '@sangam/base';
import {
  checkBundleSize,
  type DeployedJob,
  type DeployOptions,
  type DeployResult,
  deployedJobSchema,
  deployResultSchema,
  type Finding,
  findingSchema,
  type JobManagerApi,
  type JobStatus,
  type LogEntry,
  logEntrySchema,
  type PeekOptions,
  type Sample,
  type StopOptions,
  type Submission,
  sampleSchema,
  type WorkerStatus,
  workerStatusSchema,
} from '@sangam/protocol';
import { errorOf, isCallError } from './call-errors.ts';
import { decodeJob, encodeSubmission } from './control-codec.ts';
import { findLeader, type JobManagerAddress } from './find-leader.ts';
import { JOB_MANAGER, type Method } from './methods.ts';
import { callUnary } from './unary-call.ts';

/** How long `wait` gives a job manager to come back. */
export const RESTART_PATIENCE_MS = 120_000;
const RETRY_MS = 500;

const READ_TIMEOUT_MS = 30_000;
const CHANGE_TIMEOUT_MS = 120_000;
/** For calls that wait for a checkpoint, or copy or restore state, which may be as large as the disks. */
const STATE_TIMEOUT_MS = 3_600_000;

const { list, status, logs, why, workers, submit, cancel, wait } = JOB_MANAGER;
const READS: readonly object[] = [list, status, logs, why, workers, JOB_MANAGER.deployed, JOB_MANAGER.peek];

function usualTimeoutMs(method: object, request: unknown): number {
  if (READS.includes(method)) return READ_TIMEOUT_MS;
  const restores = request instanceof Object && 'from' in request && request.from !== null;
  return method === cancel || (method === submit && !restores) ? CHANGE_TIMEOUT_MS : STATE_TIMEOUT_MS;
}

/** The leader among job managers in other processes. Each call makes a connection of its own, so none is left stale by a restart. */
export class JobManagerClient implements JobManagerApi {
  private readonly closing = new AbortController();

  constructor(private readonly target: JobManagerAddress) {}

  async submit(submission: Submission): Promise<JobStatus> {
    checkBundleSize(submission);
    return decodeJob(await this.call(JOB_MANAGER.submit, encodeSubmission(submission)));
  }

  async resume(job: string, submission: Submission): Promise<JobStatus> {
    checkBundleSize(submission);
    return decodeJob(await this.call(JOB_MANAGER.resume, { ...encodeSubmission(submission), job }));
  }

  async resumeStored(job: string): Promise<JobStatus> {
    return decodeJob(await this.call(JOB_MANAGER.resumeStored, { job }));
  }

  async deployed(name: string): Promise<DeployedJob | null> {
    const { jobJson } = await this.call(JOB_MANAGER.deployed, { job: name });
    return deployedJobSchema.nullable().parse(JSON.parse(jobJson));
  }

  async deploy(submission: Submission, options: DeployOptions): Promise<DeployResult> {
    checkBundleSize(submission);
    const request = { submission: encodeSubmission(submission), optionsJson: JSON.stringify(options) };
    return deployResultSchema.parse(JSON.parse((await this.call(JOB_MANAGER.deploy, request)).resultJson));
  }

  async remove(job: string): Promise<JobStatus> {
    return decodeJob(await this.call(JOB_MANAGER.remove, { job }));
  }

  async list(): Promise<JobStatus[]> {
    return (await this.call(JOB_MANAGER.list, {})).jobs.map(decodeJob);
  }

  async status(job: string): Promise<JobStatus> {
    return decodeJob(await this.call(JOB_MANAGER.status, { job }));
  }

  /** Rides out a restart of the job manager, once that has been reached. */
  async wait(job: string): Promise<JobStatus> {
    const { id } = await this.status(job);
    let lostAtMs: number | undefined;
    for (;;) {
      try {
        if (lostAtMs !== undefined) await this.status(id);
        lostAtMs = undefined;
        return decodeJob(await this.call(JOB_MANAGER.wait, { job: id }));
      } catch (error) {
        lostAtMs ??= performance.now();
        const mayReturn = isSangamError(error, 'SANGAM_UNAVAILABLE') || isSangamError(error, 'SANGAM_FENCED');
        if (!mayReturn || this.closing.signal.aborted || performance.now() - lostAtMs > RESTART_PATIENCE_MS)
          throw error;
        await sleep(systemClock, RETRY_MS, this.closing.signal);
      }
    }
  }

  async logs(job: string, after = -1): Promise<LogEntry[]> {
    const { entriesJson } = await this.call(JOB_MANAGER.logs, { job, after });
    return entriesJson.map((entry) => logEntrySchema.parse(JSON.parse(entry)));
  }

  async why(job: string): Promise<Finding[]> {
    return findingSchema.array().parse((await this.call(JOB_MANAGER.why, { job })).findings);
  }

  async peek(job: string, operator: string, options: PeekOptions): Promise<Sample> {
    const { sampleJson } = await this.call(JOB_MANAGER.peek, {
      job,
      operator,
      ...options,
      series: options.series ?? 0,
    });
    return sampleSchema.parse(JSON.parse(sampleJson));
  }

  async cancel(job: string): Promise<JobStatus> {
    return decodeJob(await this.call(JOB_MANAGER.cancel, { job }));
  }

  async savepoint(job: string, to: string): Promise<string> {
    return (await this.call(JOB_MANAGER.savepoint, { job, to })).location;
  }

  async stop(job: string, options: StopOptions): Promise<string> {
    return (await this.call(JOB_MANAGER.stop, { job, ...options })).location;
  }

  async rescale(job: string, parallelism: number): Promise<JobStatus> {
    return decodeJob(await this.call(JOB_MANAGER.rescale, { job, parallelism }));
  }

  async workers(): Promise<WorkerStatus[]> {
    return workerStatusSchema.array().parse((await this.call(JOB_MANAGER.workers, {})).workers);
  }

  /** Calls under way are rejected. */
  close(): void {
    this.closing.abort(new SangamError('SANGAM_USAGE', 'The client is closed.'));
  }

  /** A read whose job manager goes away is put to its successor. A change is never sent twice. */
  private async call<Request, Reply>(
    method: Method<Request, unknown, never, Reply>,
    request: NoInfer<Request>,
    mayRepeat = READS.includes(method),
  ): Promise<Reply> {
    const { signal } = this.closing;
    const { token, timeoutMs: given = usualTimeoutMs(method, request) } = this.target;
    const timeoutMs = method.path === wait.path ? Infinity : given;
    const { client, peer, role } = await findLeader(this.target, signal);
    try {
      if (role === undefined && request instanceof Object && 'bundle' in request) {
        throw new SangamError(
          'SANGAM_REFUSED',
          `What answers as ${peer.name} is an earlier release, which would ignore options that it does not know. ` +
            'Upgrade the cluster, or send the job with the command of its release.',
        );
      }
      return await callUnary(client, method, request, { token, timeoutMs, signal });
    } catch (cause) {
      if (!isCallError(cause)) throw cause;
      const isLate = cause.code === callStatus.DEADLINE_EXCEEDED;
      const late = `No answer came from ${peer.name} in ${formatSetting(timeoutMs)}. To wait longer, raise --timeout.`;
      const error = isLate ? new SangamError('SANGAM_UNAVAILABLE', late) : errorOf(cause, peer.name);
      if (error.code !== 'SANGAM_UNAVAILABLE' || signal.aborted) throw error;
      if (mayRepeat && !isLate) return await this.call(method, request, false);
      const wasAnswered = cause.code === callStatus.FAILED_PRECONDITION;
      if (wasAnswered || READS.includes(method) || method.path === wait.path) throw error;
      throw new SangamError(
        error.code,
        `${error.message} The request may still take effect: check with "sangam list".`,
      );
    } finally {
      client.close();
    }
  }
}
