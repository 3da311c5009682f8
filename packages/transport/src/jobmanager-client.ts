import type { Client } from '@grpc/grpc-js';
import { isSangamError, SangamError, sleep, systemClock } from '@sangam/base';
import type { TlsSettings } from '@sangam/http';
import {
  checkBundleSize,
  type Finding,
  type FromWorker,
  findingSchema,
  type JobManagerApi,
  type JobStatus,
  type LinkToJobManager,
  type LogEntry,
  logEntrySchema,
  type StopOptions,
  type Submission,
  type WorkerStatus,
  workerStatusSchema,
} from '@sangam/protocol';
import { errorOf } from './call-errors.ts';
import { CONTROL_LIMITS, connect, metadataWith } from './channels.ts';
import { decodeJob, decodeToWorker, encodeFromWorker, encodeSubmission } from './control-codec.ts';
import type { sangam } from './generated/messages.js';
import { JOB_MANAGER, type Method } from './methods.ts';
import { accepted, StreamLink } from './stream-link.ts';

/** How long `wait` gives a job manager to come back. */
const RESTART_PATIENCE_MS = 120_000;
const RETRY_MS = 500;

export interface JobManagerAddress {
  /** `host:port` */
  readonly address: string;
  readonly token?: string | undefined;
  readonly tls?: TlsSettings | undefined;
}

function peerAt(address: string): string {
  return `the job manager at ${address}`;
}

async function open({ address, tls }: JobManagerAddress): Promise<Client> {
  const [, named, bracketed, port] = /^(?:([\w.-]+)|\[([\da-f:.]+)\]):(\d{1,5})$/i.exec(address) ?? [];
  const host = named ?? bracketed;
  if (host === undefined) {
    throw new SangamError('SANGAM_USAGE', `${JSON.stringify(address)} is not a job manager's address. Give HOST:PORT.`);
  }
  return connect({ host, port: Number(port), tls, name: peerAt(address) }, CONTROL_LIMITS);
}

/** Opens a worker's link to its job manager. */
export async function dialJobManager(target: JobManagerAddress): Promise<LinkToJobManager> {
  const client = await open(target);
  const { path, requestSerialize, responseDeserialize } = JOB_MANAGER.join;
  const call = client.makeBidiStreamRequest(path, requestSerialize, responseDeserialize, metadataWith(target.token));
  call.once('status', () => client.close());
  await accepted(call, peerAt(target.address));
  const write = (message: FromWorker): unknown => call.write(encodeFromWorker(message));
  return new StreamLink({
    input: call,
    decode: (wire: sangam.v1.ToWorker) => [decodeToWorker(wire)],
    write,
    end: () => call.end(),
  });
}

/** A job manager in another process. Each call makes a connection of its own, so none is left stale by a restart. */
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

  private async call<Request, Reply>(
    { path, requestSerialize, responseDeserialize }: Method<Request, unknown, never, Reply>,
    request: NoInfer<Request>,
  ): Promise<Reply> {
    const { signal } = this.closing;
    const { address, token } = this.target;
    const client = await open(this.target);
    try {
      signal.throwIfAborted();
      return await new Promise((resolve, reject) => {
        const cancel = (): void => call.cancel();
        const metadata = metadataWith(token);
        const call = client.makeUnaryRequest(
          path,
          requestSerialize,
          responseDeserialize,
          request,
          metadata,
          (error, reply) => {
            signal.removeEventListener('abort', cancel);
            if (reply !== undefined) resolve(reply);
            else reject(error && errorOf(error, peerAt(address)));
          },
        );
        signal.addEventListener('abort', cancel);
      });
    } finally {
      client.close();
    }
  }
}
