import { setTimeout as sleep } from 'node:timers/promises';
import { summarize } from '@sangam/diagnosis';
import { hasEnded, type LogEntry } from '@sangam/protocol';
import { withClient } from '../client.ts';
import type { ClientFlags, JsonFlag } from '../options/flags.ts';
import { outputClosed, printJson, printNote, printResult } from '../output/streams.ts';
import { safeLine } from '../output/text.ts';
import { findingView, jobsView, statusView } from '../views/job.ts';
import { workersView } from '../views/workers.ts';

type ReadingFlags = ClientFlags & JsonFlag;

const FOLLOW_EVERY_MS = 500;

export async function list(flags: ReadingFlags): Promise<void> {
  const jobs = await withClient(flags, (api) => api.list());
  if (flags.json) printJson(jobs.map(({ graph, plan, reports, checkpoints, ...brief }) => brief));
  else if (jobs.length === 0) printNote('There are no jobs. Add one with "sangam submit".');
  else printResult(jobsView(jobs));
}

export async function workers(flags: ReadingFlags): Promise<void> {
  const all = await withClient(flags, (api) => api.workers());
  if (flags.json) printJson(all);
  else if (all.length === 0) printNote('There are no workers. Start one with "sangam worker".');
  else printResult(workersView(all));
}

export async function status(id: string, flags: ReadingFlags): Promise<void> {
  const [job, findings] = await withClient(flags, (api) => Promise.all([api.status(id), api.why(id)]));
  if (flags.json) printJson({ ...job, summary: summarize(job), findings });
  else printResult(statusView(job, findings));
}

export async function why(id: string, flags: ReadingFlags): Promise<void> {
  const findings = await withClient(flags, (api) => api.why(id));
  if (flags.json) printJson(findings);
  else printResult(findings.map(findingView).join('\n\n'));
}

export function logs(name: string, flags: ReadingFlags & { readonly follow?: boolean }): Promise<void> {
  return withClient(flags, async (api) => {
    let job = await api.status(name);
    let seen: number | undefined;
    let readerLeft = false;
    void outputClosed().then(() => {
      readerLeft = true;
    });
    for (;;) {
      // The state was read first, so the entries of a job that has ended are complete.
      for (const entry of await api.logs(job.id, seen)) {
        printResult(flags.json ? JSON.stringify(entry) : logLine(entry));
        seen = entry.sequence;
      }
      if (!flags.follow || hasEnded(job.state) || readerLeft) return;
      await sleep(FOLLOW_EVERY_MS);
      job = await api.status(job.id);
    }
  });
}

function logLine({ at, level, message, fields: { job, ...fields } }: LogEntry): string {
  const details = Object.entries(fields).map(([name, value]) => ` ${name}=${JSON.stringify(value)}`);
  return `${new Date(at).toISOString()} ${level.toUpperCase().padEnd(5)} ${message.replaceAll('\n', '\n  ')}${safeLine(details.join(''))}`;
}
