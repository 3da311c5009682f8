import { mkdir } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { messageOf, SangamError } from '@sangam/base';
import { type JobManager, startJobManager } from '@sangam/jobmanager';
import { checkFitsSlot, type JobStatus, SLOT_DIED, type Submission } from '@sangam/protocol';
import type { StateBinding } from '@sangam/state';
import { openStorage } from '@sangam/storage';
import { DataFolders, shareMemory, startWorker } from '@sangam/worker';
import { JobNotes } from './job-notes.ts';
import type { RunFlags } from './options/flags.ts';
import { outputClosed, printNote, rowOutput } from './output/streams.ts';
import { ownManifest, SLOT_ENTRY } from './own-package.ts';
import { type Own, withResources } from './resources.ts';
import type { RunAudience } from './run-audience.ts';
import { prepareRunServer } from './run-server.ts';
import { type StopSignals, watchStopSignals } from './signals.ts';
import { checkStateDir, ownJobAmong } from './state-dir.ts';
import { reportEnd, showProgress } from './watch-job.ts';

const PERSON: RunAudience = {
  watchStopSignals,
  showProgress,
  async reportEnd(api, job, stateDir) {
    await reportEnd(api, job);
    if (job.state === 'stopped' && stateDir) printNote('Run the same command again to resume.');
  },
};

/** Runs one job to its end on a job manager and a worker in this process. The slots are processes, as on any cluster. */
export async function runEmbedded(submission: Submission, flags: RunFlags, audience = PERSON): Promise<void> {
  const checkFits = (slots: number) =>
    checkFitsSlot(submission.stateMemoryBytes, shareMemory(slots, flags.memory).slotBytes);
  checkFits(submission.parallelism);
  const signals = audience.watchStopSignals();
  const log = new JobNotes(flags.logLevel);
  const serveHttp = await prepareRunServer(flags, log);
  await withResources(async (own) => {
    const storage = await openStorage(flags.stateDir ?? (await temporaryFolder(own, flags.dataDir ?? tmpdir(), log)));
    await checkStateDir(storage, submission, flags);
    const manager = own(await startJobManager({ storage, openStorage, log }));
    const job = await submitOrResume(manager, submission, flags);
    if (job === undefined) return;
    // A resumed job may keep a higher parallelism than was asked for.
    checkFits(job.parallelism);
    if (serveHttp) own(await serveHttp(manager));
    own(
      await startWorker({
        connect: () => manager.connectLocally(),
        slots: job.parallelism,
        slotEntry: SLOT_ENTRY,
        log,
        version: ownManifest().version,
        memoryBytes: flags.memory,
        stateBinding: flags.stateBinding,
        dataDirectory: flags.dataDir,
        slotTimeoutMs: flags.slotTimeout,
        output: rowOutput(),
      }),
    );

    const progress = audience.showProgress(manager, job.id);
    const ended = await Promise.race([
      manager.wait(job.id),
      manager.fenced.then(() => Promise.reject(takenOver(storage.location))),
      stopWhenAsked(manager, job.id, signals),
      signals.second,
      // Without a last checkpoint, which would count the rows that were never printed as delivered.
      outputClosed(),
    ]).finally(() => progress.close());
    log.settle({ failed: ended?.state === 'failed' });
    if (!ended) return;
    await blameBinding(ended, flags.stateBinding);
    await audience.reportEnd(manager, ended, flags.stateDir);
  });
}

/** Like a slot's folder, it is removed by a later run if this one is killed. */
async function temporaryFolder(own: Own, parent: string, log: JobNotes): Promise<string> {
  const folders = own(await DataFolders.open(parent, log));
  const path = folders.reserve();
  await mkdir(path, { mode: 0o700 });
  own({ close: () => folders.remove(path) });
  return path;
}

/** Undefined when the state directory says that there is nothing left to do. */
async function submitOrResume(
  manager: JobManager,
  submission: Submission,
  flags: RunFlags,
): Promise<JobStatus | undefined> {
  const { name } = submission.graph;
  const job = ownJobAmong(await manager.list(), submission, flags);
  if (job === undefined) return manager.submit(submission);
  if (job.state === 'finished') {
    printNote(`Job ${name} has already finished. To run it again from the start, remove ${flags.stateDir}.`);
    return undefined;
  }
  const resumed = await manager.resume(job.id, { ...submission, parallelism: flags.parallelism ?? job.parallelism });
  const checkpoint = resumed.lastCheckpoint ? ` from checkpoint ${resumed.lastCheckpoint.id}` : '';
  printNote(
    `Resuming job ${name}${checkpoint} in ${flags.stateDir}${flags.from ? ', which takes the place of --from' : ''}.`,
  );
  return resumed;
}

function takenOver(location: string): SangamError {
  return new SangamError(
    'SANGAM_FENCED',
    `Another run has taken over the job in ${location}, so this one has stopped.`,
  );
}

async function stopWhenAsked(manager: JobManager, id: string, signals: StopSignals): Promise<JobStatus> {
  await signals.first;
  signals.acknowledge();
  // It rejects if the job ends in another way first, and then that end is the one to report.
  await manager.stop(id, { to: null, drain: false }).catch(() => {});
  return manager.wait(id);
}

/** A binding that aborts its process looks like any other crash. Probing takes a process, so it waits for one. */
async function blameBinding({ state, failures }: JobStatus, binding: StateBinding): Promise<void> {
  if (state !== 'failed' || failures.at(-1)?.code !== SLOT_DIED) return;
  const { probeBinding } = await import('@sangam/state');
  await probeBinding(binding).catch((cause: unknown) => {
    // The job has failed, which is not wrong usage.
    throw new SangamError('SANGAM_REFUSED', messageOf(cause), { cause });
  });
}
