import { randomInt } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { formatSetting, formatTime, isSangamError, SangamError } from '@sangam/base';
import { parseJson, stringifyJson } from '@sangam/connectors';
import { type JobManagerApi, MAX_SAMPLE_WAIT_MS, type Sample, type SampledRecord } from '@sangam/protocol';
import { withClient } from '../client.ts';
import { dashboardClient } from '../dashboard-client.ts';
import type { ClientFlags, JsonFlag } from '../options/flags.ts';
import { printNote, printResult } from '../output/streams.ts';
import { table } from '../output/table.ts';

/** Keeps a series of calls that each return at once within the job manager's limit. */
const SHORTEST_CALL_MS = 250;

interface PeekFlags extends ClientFlags, JsonFlag {
  readonly limit: number;
  readonly within: number;
  readonly dashboardUrl?: URL;
}

export async function peek(job: string, operator: string, flags: PeekFlags): Promise<void> {
  const take = (api: Pick<JobManagerApi, 'peek'>) => collect(api, job, operator, flags);
  const { records, unanswered } = await (flags.dashboardUrl
    ? take(dashboardClient(flags.dashboardUrl, flags))
    : withClient(flags, take).catch(pointToDashboard));
  if (flags.json) {
    printResult(stringifyJson(records.map(({ json, ...record }) => ({ ...record, value: parseJson(json) }))));
  } else if (records.length > 0) printResult(recordsView(records));
  if (unanswered.length > 0) {
    printNote(
      `warning: No answer came from subtask ${unanswered.join(', ')}. It is stuck in a function, or has stopped.`,
    );
  } else if (records.length === 0) {
    printNote(
      `${JSON.stringify(operator)} gave no record in ${formatSetting(flags.within)}. ` +
        'To wait longer, raise --within. "sangam why" says what a job is waiting for.',
    );
  }
}

async function collect(
  api: Pick<JobManagerApi, 'peek'>,
  job: string,
  operator: string,
  flags: PeekFlags,
): Promise<Sample> {
  const endMs = performance.now() + flags.within;
  const records: SampledRecord[] = [];
  const series = randomInt(1, 2 ** 47);
  for (let leftMs = flags.within; ; ) {
    const paced = sleep(SHORTEST_CALL_MS);
    const options = { limit: flags.limit - records.length, waitMs: Math.min(leftMs, MAX_SAMPLE_WAIT_MS), series };
    const sample = await api.peek(job, operator, options);
    records.push(...sample.records);
    const isDone = records.length === flags.limit || sample.unanswered.length > 0;
    if (!isDone) await paced;
    leftMs = Math.floor(endMs - performance.now());
    if (isDone || leftMs <= 0) return { records, unanswered: sample.unanswered };
  }
}

function pointToDashboard(error: unknown): never {
  if (!isSangamError(error, 'SANGAM_UNAVAILABLE')) throw error;
  throw new SangamError(error.code, `${error.message} For a job under "sangam run --dashboard", give --dashboard-url.`);
}

function recordsView(records: readonly SampledRecord[]): string {
  const rows = records.map(({ subtask, output, timestamp, text, isTruncated }) => [
    subtask,
    output,
    timestamp === null ? '-' : formatTime(timestamp),
    isTruncated ? `${text} (truncated)` : text,
  ]);
  return table(['SUBTASK', 'OUTPUT', 'TIME', 'RECORD'], rows);
}
