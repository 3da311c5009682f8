import { SangamError, sleep, systemClock } from '@sangam/base';
import type { JobManagerApi, JobStatus, SlotReport } from '@sangam/protocol';
import { printNote, setStatusLine } from './output/streams.ts';
import { failureView, summaryView } from './views/job.ts';
import { progressView } from './views/progress.ts';

/** Slots report about this often. */
const REFRESH_MS = 1000;

/** Calls `step` about once a second until closed. A step that fails is passed over: a job manager may be restarting. */
export function refreshing(step: () => Promise<void>): { close(): Promise<void> } {
  const closing = new AbortController();
  const loop = async (): Promise<void> => {
    for (;;) {
      await sleep(systemClock, REFRESH_MS, closing.signal);
      if (closing.signal.aborted) return;
      await step().catch(() => {});
    }
  };
  const ended = loop();
  return {
    close() {
      closing.abort();
      return ended;
    },
  };
}

/** Keeps a line of progress at the foot of the terminal, if there is one. */
export function showProgress(api: JobManagerApi, id: string): { close(): Promise<void> } {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return { close: async () => {} };
  // The last few sets of reports, to smooth the rate.
  const recent: SlotReport[][] = [];
  const refresh = refreshing(async () => {
    const job = await api.status(id);
    setStatusLine(progressView(job, recent[0] ?? [], performance.now(), process.stderr.columns || 80));
    if (recent.push(job.reports) > 3) recent.shift();
  });
  return { close: () => refresh.close().then(() => setStatusLine('')) };
}

/** Prints the closing summary, or throws what ended the job. */
export async function reportEnd(api: JobManagerApi, job: JobStatus): Promise<void> {
  const failure = job.failures.at(-1);
  if (job.state === 'failed' && failure) throw new SangamError('SANGAM_REFUSED', failureView(failure));
  if (job.state === 'failed' || job.state === 'cancelled') {
    throw new SangamError('SANGAM_REFUSED', `Job ${job.name} ${job.state === 'failed' ? 'failed' : 'was cancelled'}.`);
  }
  printNote(summaryView(job, await api.why(job.id), performance.now()));
}
