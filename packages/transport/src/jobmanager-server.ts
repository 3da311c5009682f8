import { type handleUnaryCall, Metadata, type Server, type ServerDuplexStream } from '@grpc/grpc-js';
import { SangamError } from '@sangam/base';
import { checkExposure, type Exposure, type TlsSettings } from '@sangam/http';
import {
  deployOptionsSchema,
  describeStandby,
  type JobManagerApi,
  type JobStatus,
  type LinkToWorker,
  type PeekOptions,
  type Role,
  type Sample,
  type Submission,
  type ToWorker,
} from '@sangam/protocol';
import { z } from 'zod';
import { statusOf } from './call-errors.ts';
import { bind, CONTROL_LIMITS, createServer } from './channels.ts';
import { decodeFromWorker, decodeSubmission, encodeJob, encodeToWorker } from './control-codec.ts';
import type { sangam } from './generated/messages.js';
import { JOB_MANAGER, type Method } from './methods.ts';
import { StreamLink } from './stream-link.ts';

/** Lets answers that are on their way arrive. */
const CLOSE_GRACE_MS = 500;

export interface ServedJobManager extends JobManagerApi {
  acceptWorker(link: LinkToWorker): void;
  /** A job may run for years, and must not gather the waits of clients that have left. */
  wait(job: string, abandoned?: AbortSignal): Promise<JobStatus>;
  peek(job: string, operator: string, options: PeekOptions, abandoned?: AbortSignal): Promise<Sample>;
}

/** A process that is the job manager at some times, and stands by at others. */
export interface Candidate {
  leader(): ServedJobManager | undefined;
  role(): Role;
}

export interface ServeOptions extends Exposure {
  readonly port: number;
  readonly tls?: TlsSettings | undefined;
}

/** Offers a job manager to clients and workers over gRPC. */
export async function serveJobManager(
  served: Candidate | ServedJobManager,
  options: ServeOptions,
): Promise<{ port: number; close(): Promise<void> }> {
  checkExposure(options);
  const server = createServer(options.token, CONTROL_LIMITS);
  const candidate: Candidate =
    'role' in served
      ? served
      : { leader: () => served, role: () => ({ epoch: 1, leader: null, reachesStorage: true }) };
  serveClients(server, candidate);
  server.addService(
    { join: JOB_MANAGER.join },
    {
      join(call: ServerDuplexStream<sangam.v1.FromWorker, sangam.v1.ToWorker.$Properties>) {
        const manager = candidate.leader();
        if (manager === undefined) {
          call.emit('error', statusOf(notLeading(candidate)));
          return;
        }
        const write = (message: ToWorker): unknown => call.write(encodeToWorker(message));
        const link = new StreamLink({
          input: call,
          decode: (wire: sangam.v1.FromWorker) => [decodeFromWorker(wire)],
          write,
          end: () => call.end(),
        });
        call.on('cancelled', () => link.break('its connection broke or went silent'));
        call.sendMetadata(new Metadata());
        manager.acceptWorker(link);
      },
    },
  );
  const port = await bind(server, options.host, options.port, options.tls);
  return { port, close: () => shutDown(server) };
}

function notLeading(candidate: Candidate): SangamError {
  return new SangamError('SANGAM_UNAVAILABLE', `This job manager ${describeStandby(candidate.role())}.`);
}

function serveClients(server: Server, candidate: Candidate): void {
  function leader(): ServedJobManager {
    const manager = candidate.leader();
    if (manager === undefined) throw notLeading(candidate);
    return manager;
  }

  function serve<Plain, Request, Reply>(
    method: Method<Plain, Request, Reply, unknown>,
    answer: (request: Request, abandoned: AbortSignal) => Promise<NoInfer<Reply>>,
  ): void {
    const handler: handleUnaryCall<Request, Reply> = async (call, reply) => {
      const abandoning = new AbortController();
      call.once('cancelled', () => abandoning.abort());
      try {
        reply(null, await answer(call.request, abandoning.signal));
      } catch (error) {
        reply(statusOf(error));
      }
    };
    server.addService({ method }, { method: handler });
  }

  const { submit, resume, list, status, wait, logs, why, cancel, savepoint, stop, rescale, workers } = JOB_MANAGER;
  serve(submit, (request) => leader().submit(submissionIn(request)).then(encodeJob));
  serve(resume, (request) => leader().resume(request.job, submissionIn(request)).then(encodeJob));
  serve(JOB_MANAGER.resumeStored, ({ job }) => leader().resumeStored(job).then(encodeJob));
  serve(JOB_MANAGER.deployed, async ({ job }) => ({ jobJson: JSON.stringify(await leader().deployed(job)) }));
  serve(JOB_MANAGER.deploy, async ({ submission, optionsJson }) => {
    const options = deployOptionsSchema.parse(JSON.parse(optionsJson));
    return { resultJson: JSON.stringify(await leader().deploy(submissionIn(submission ?? {}), options)) };
  });
  serve(JOB_MANAGER.remove, ({ job }) => leader().remove(job).then(encodeJob));
  serve(list, async () => ({ jobs: (await leader().list()).map(encodeJob) }));
  serve(status, ({ job }) => leader().status(job).then(encodeJob));
  serve(wait, ({ job }, abandoned) => leader().wait(job, abandoned).then(encodeJob));
  serve(logs, async ({ job, after }) => ({
    entriesJson: (await leader().logs(job, after)).map((entry) => JSON.stringify(entry)),
  }));
  serve(why, async ({ job }) => ({ findings: await leader().why(job) }));
  serve(JOB_MANAGER.peek, async ({ job, operator, limit, waitMs, series }, abandoned) => ({
    sampleJson: JSON.stringify(
      await leader().peek(job, operator, { limit, waitMs, series: series || undefined }, abandoned),
    ),
  }));
  serve(cancel, ({ job }) => leader().cancel(job).then(encodeJob));
  serve(savepoint, async ({ job, to }) => ({ location: await leader().savepoint(job, to) }));
  serve(stop, async ({ job, to, drain }) => ({ location: await leader().stop(job, { to, drain }) }));
  serve(rescale, ({ job, parallelism }) => leader().rescale(job, parallelism).then(encodeJob));
  serve(JOB_MANAGER.role, async () => candidate.role());
  serve(workers, async () => ({ workers: await leader().workers() }));
}

function submissionIn(request: sangam.v1.SubmitRequest.$Properties): Submission {
  try {
    return decodeSubmission(request);
  } catch (error) {
    const reason = error instanceof z.ZodError ? z.prettifyError(error) : 'Its graph is not JSON.';
    throw new SangamError('SANGAM_INVALID_JOB', `The submitted job is not valid:\n${reason}`);
  }
}

function shutDown(server: Server): Promise<void> {
  return new Promise((resolve) => {
    const finish = (): void => {
      clearTimeout(timer);
      server.forceShutdown();
      resolve();
    };
    const timer = setTimeout(finish, CLOSE_GRACE_MS);
    server.tryShutdown(finish);
  });
}
