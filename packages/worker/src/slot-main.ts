// The entry of a slot's process. All that it does beyond wiring is in SlotSession.
import { mkdir } from 'node:fs/promises';
import { messageOf, SangamError, systemClock } from '@sangam/base';
import { builtInConnectors } from '@sangam/connectors';
import { BUNDLE_NAME } from '@sangam/plan';
import { type Deployment, type Failure, failureOf } from '@sangam/protocol';
import { openStore } from '@sangam/state';
import { openStorage, readBundle, readSourceMap } from '@sangam/storage';
import type { FromProcess, SlotSettings, ToProcess } from './process-messages.ts';
import { fingerprintOf, loadJob } from './slot/load-job.ts';
import { dieWithWorker } from './slot/orphan-watch.ts';
import { Redactor } from './slot/redactor.ts';
import { relayedLog } from './slot/relayed-log.ts';
import { SlotSession } from './slot/slot-session.ts';
import { withSourceLines } from './slot/source-lines.ts';
import { usageMeter } from './slot/usage-meter.ts';
import { HEARTBEAT_INTERVAL_MS } from './supervised-slot.ts';

/** The user's own frame can lie below many of a library's. */
const STACK_FRAMES = 30;
/** How long a released slot waits for the job's `close` functions. */
const CLOSE_TIMEOUT_MS = 30_000;
/** RocksDB's write buffers, as a share of the state budget. */
const STORE_SHARE = 0.25;

const redactor = new Redactor();
const log = relayedLog(send, redactor, systemClock);
let sent: Promise<unknown> = Promise.resolve();
let settings: SlotSettings | undefined;
let session: SlotSession | undefined;
let printsRows = false;

function send(message: FromProcess): void {
  // A checkpoint counts printed rows as delivered, and they would die with a worker that still held them.
  const isAcknowledgement = message.type === 'event' && message.event.type === 'acknowledged';
  const printedBytes = printsRows && isAcknowledgement ? process.stdout.bytesWritten : undefined;
  sent = new Promise((resolve) => process.send?.({ sangam: message, printedBytes }, undefined, undefined, resolve));
}

async function exit(): Promise<void> {
  const flushes = [process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write('', done)));
  await Promise.all([sent, ...flushes]);
  process.exit(0);
}

async function explain(failure: Failure, { storage, code, assignment }: Deployment): Promise<Failure> {
  let shown = failure;
  try {
    const map = failure.stack?.includes(BUNDLE_NAME) && (await readSourceMap(await openStorage(storage), code));
    if (map) shown = withSourceLines(failure, map, assignment.workingDirectory);
  } catch (error) {
    log.warn({}, `The source line of a failure could not be found. ${messageOf(error)}`);
  }
  return { ...shown, message: redactor.redact(shown.message), stack: shown.stack && redactor.redact(shown.stack) };
}

function begin(deployment: Deployment, { folder, stateBinding, network }: SlotSettings): SlotSession {
  const { assignment, secret } = deployment;
  const { subtask, plan } = assignment;
  try {
    process.chdir(assignment.workingDirectory);
  } catch {
    // Only a job that uses relative paths needs the directory on this machine, and its connectors say so.
  }
  let fingerprint = '';
  return new SlotSession(deployment, {
    clock: systemClock,
    log,
    connectors: builtInConnectors,
    openStorage,
    send,
    exit,
    explain: (failure) => explain(failure, deployment),
    redact: (text) => redactor.redact(text),
    fingerprint: () => fingerprint,
    async loadJob(storage) {
      const bundle = await readBundle(storage, deployment.code);
      const job = loadJob(bundle, deployment);
      fingerprint = fingerprintOf(bundle, deployment);
      printsRows = job.nodes.some(
        ({ operation }) => operation.kind === 'sink' && operation.connector.system === 'print',
      );
      redactor.addSecretsOf(job, process.env);
      const measure = usageMeter();
      const beat = (): void => send({ type: 'heartbeat', usage: measure() });
      setInterval(beat, HEARTBEAT_INTERVAL_MS);
      beat();
      return job;
    },
    async listen() {
      const { openDataEndpoint } = await import('@sangam/transport');
      return openDataEndpoint({ ...network, secret, subtask, parallelism: plan.parallelism });
    },
    async openStore() {
      await mkdir(folder, { recursive: true, mode: 0o700 }).catch((error) => {
        throw new SangamError('SANGAM_UNAVAILABLE', `Cannot make a folder for the job's state: ${messageOf(error)}`);
      });
      const memoryBytes = Math.ceil(assignment.stateMemoryBytes * STORE_SHARE);
      return openStore({ binding: stateBinding, directory: folder, memoryBytes });
    },
  });
}

function crash(error: unknown): void {
  const failure = failureOf(error);
  const isUsers = failure.code === 'SANGAM_INTERNAL' && failure.stack?.includes(BUNDLE_NAME);
  const message = `The job's code threw an error that nothing caught: ${failure.message}`;
  if (session === undefined) throw error;
  session.fail(isUsers ? { ...failure, code: 'SANGAM_USER_FUNCTION', message } : failure);
}

Error.stackTraceLimit = STACK_FRAMES;
process.on('uncaughtException', crash);
// A service manager signals every process of a service, and the worker ends its slots itself, after a checkpoint.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => {});

process.on('message', (message: ToProcess) => {
  if (message.type === 'settings') {
    settings = message.settings;
    dieWithWorker(settings.folder);
  } else if (message.type === 'deploy') session = settings && begin(message.deployment, settings);
  else session?.handle(message);
  if (message.type !== 'release') return;
  setTimeout(() => {
    log.warn({}, `The job's close functions took more than ${CLOSE_TIMEOUT_MS} ms, and were cut short.`);
    void exit();
  }, CLOSE_TIMEOUT_MS);
});
