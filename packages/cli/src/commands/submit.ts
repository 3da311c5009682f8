import type { JobManagerApi } from '@sangam/protocol';
import { withClient } from '../client.ts';
import { JobNotes } from '../job-notes.ts';
import type { ClientFlags, JobFlags } from '../options/flags.ts';
import { printNote, printResult } from '../output/streams.ts';
import { prepareSubmission } from '../submission.ts';
import { describeState, titleOf, twinWarning } from '../views/job.ts';
import { refreshing, reportEnd, showProgress } from '../watch-job.ts';

export async function submit(file: string, flags: JobFlags & ClientFlags & { readonly wait?: boolean }): Promise<void> {
  const submission = await prepareSubmission(file, flags);
  await withClient(flags, async (api) => {
    const submitted = await api.submit(submission);
    const { id } = submitted;
    printResult(id);
    if (submitted.twins?.length) printNote(twinWarning(submitted, 'cancel'));
    // Slots are sought just after the job is stored.
    const job = await api.status(id);
    if (job.waitingForSlots) printNote(`${titleOf(job)} is ${describeState(job)}. Start more with "sangam worker".`);
    const notes = new JobNotes('warn');
    let seen: number | undefined;
    const readLog = async (): Promise<void> => {
      for (const { level, fields, message, sequence } of await api.logs(id, seen)) {
        notes[level](fields, message);
        seen = sequence;
      }
    };
    // What the job manager made of the savepoint is in the log by now.
    if (submission.from !== null) await readLog();
    if (flags.wait) await follow(api, id, notes, readLog);
  });
}

async function follow(api: JobManagerApi, id: string, notes: JobNotes, readLog: () => Promise<void>): Promise<void> {
  const log = refreshing(readLog);
  const progress = showProgress(api, id);
  const job = await api.wait(id).finally(() => Promise.all([log.close(), progress.close()]));
  notes.settle({ failed: job.state === 'failed' });
  await reportEnd(api, job);
}
