import {
  counted,
  formatBytes,
  formatCount,
  formatDuration,
  formatPercent,
  formatSetting,
  formatTime,
} from '@sangam/base';
import { figuresOf, summarize } from '@sangam/diagnosis';
import { END_OF_TIME, type Failure, type Finding, type JobStatus, type SlotUsage } from '@sangam/protocol';
import { type Cell, table } from '../output/table.ts';
import { indent, safeLine } from '../output/text.ts';

export function titleOf({ name, id }: JobStatus): string {
  return `Job ${safeLine(name)} (${id})`;
}

export function describeState({ state, waitingForSlots: slots }: JobStatus): string {
  if (slots === null) return state;
  const kept = slots.reserved ? `, and ${slots.reserved} kept for jobs that have lost theirs` : '';
  return `${state}: it needs ${counted(slots.needed, 'slot')}, with ${slots.free} free on ${counted(slots.workers, 'worker')}${kept}`;
}

/** `undo` is the command that takes back what has just been done: `cancel` would discard a resumed job's state. */
export function twinWarning({ id, name, twins = [] }: JobStatus, undo: 'cancel' | 'stop'): string {
  return (
    `warning: Another job named ${safeLine(name)} has not ended: ${twins.join(', ')}. If they do the same work, every ` +
    `row comes out twice: run "sangam ${undo} ${id}", and use "sangam deploy" to start or change a job by its name.`
  );
}

export function describeTotals(job: JobStatus): string {
  const { rowsIn, rowsOut, late, bad } = summarize(job);
  const tombstones = figuresOf(job).reduce((sum, operator) => sum + operator.tombstones, 0);
  const passedOver = tombstones > 0 ? `, ${counted(tombstones, 'tombstone')}` : '';
  return `${counted(rowsIn, 'row')} in, ${formatCount(rowsOut)} out, ${formatCount(late)} late, ${formatCount(bad)} bad${passedOver}`;
}

export function findingView({ level, cause, cure }: Finding): string {
  return `${level}: ${safeLine(cause)}${cure === '' ? '' : `\n  ${safeLine(cure)}`}`;
}

/** The message already names the place in a user's code. Only a fault of Sangam's own needs its stack. */
export function failureView({ code, message, stack }: Failure): string {
  return code === 'SANGAM_INTERNAL' && stack !== null ? `${message}\n${indent(stack)}` : message;
}

export function jobsView(jobs: readonly JobStatus[]): string {
  return table(
    ['ID', 'NAME', 'STATE', 'PARALLELISM', 'RESTARTS', 'ROWS IN', 'ROWS OUT', 'SUBMITTED'],
    jobs.map((job) => {
      const { rowsIn, rowsOut } = summarize(job);
      return [job.id, job.name, job.state, job.parallelism, job.restarts, rowsIn, rowsOut, ago(job.submittedAt)];
    }),
  );
}

export function ago(timeMs: number): string {
  return `${formatDuration(Math.max(0, Date.now() - timeMs))} ago`;
}

export function statusView(job: JobStatus, findings: readonly Finding[]): string {
  const { lastCheckpoint: last, lastDeploy: deploy, lastScheduledSavepoint: savepoint } = job;
  const facts: Cell[][] = [
    ['State', describeState(job)],
    ['Parallelism', job.parallelism],
    ['Submitted', ago(job.submittedAt)],
    ...(job.endedAt === null ? [] : [['Ended', ago(job.endedAt)]]),
    ['Restarts', job.restarts],
    ['This attempt', describeTotals(job)],
    ['Checkpoints', `every ${formatSetting(job.checkpointIntervalMs)}`],
    [
      'Last checkpoint',
      last
        ? `${last.id}, ${ago(last.completedAt)}, ${formatBytes(last.totalBytes)}, took ${formatDuration(last.durationMs)}`
        : 'none',
    ],
    ...(last && (job.state === 'failed' || job.state === 'stopped') ? [['Saved at', last.location]] : []),
    ...(savepoint ? [['Scheduled savepoint', `${savepoint.location}, ${ago(savepoint.at)}`]] : []),
    ...(job.isDeploying ? [['Deploy', 'under way']] : []),
  ];
  const failure = job.failures.at(-1);
  return [
    `${titleOf(job)}\n${indent(table([], facts))}`,
    ...(job.reports.length > 0 ? [operatorsView(job)] : []),
    ...(job.slots.length > 0 ? [slotsView(job)] : []),
    ...(deploy?.error ? [`The last deploy failed, ${ago(deploy.at)}:\n${indent(deploy.error)}`] : []),
    ...(failure ? [`Last failure, ${ago(failure.at)}:\n${indent(failureView(failure))}`] : []),
    ...findings.filter(({ level }) => level === 'warning').map(findingView),
  ].join('\n\n');
}

export function formatWatermark(watermark: number | null): string {
  if (watermark === null) return '';
  return watermark === END_OF_TIME ? 'ended' : formatTime(watermark);
}

/** The CPU, in percent of a core, and the memory of these slots together. */
export function usageCells(slots: readonly SlotUsage[]): Cell[] {
  if (slots.length === 0) return [null, null];
  const total = (field: keyof SlotUsage): number => slots.reduce((sum, slot) => sum + slot[field], 0);
  return [formatPercent(total('cpuCores')), formatBytes(total('memoryBytes'))];
}

function slotsView({ slots }: JobStatus): string {
  const rows = slots.map(({ subtask, worker, usage }) => [subtask, worker, ...usageCells(usage ? [usage] : [])]);
  return table(['SUBTASK', 'WORKER', 'CPU', 'MEMORY'], rows);
}

function operatorsView(job: JobStatus): string {
  return table(
    ['OPERATOR', 'KIND', 'IN', 'OUT', 'LATE', 'BAD', 'BUFFERED', 'WATERMARK'],
    figuresOf(job).map(({ node, recordsIn, recordsOut, inputs, lateRecords, badRecords, bufferedRows, watermark }) => {
      const { kind } = node.operation;
      const stateful = inputs.length > 0;
      return [
        node.id,
        kind,
        kind === 'source' ? null : recordsIn,
        kind === 'sink' ? null : recordsOut,
        stateful || lateRecords > 0 ? lateRecords : null,
        kind === 'source' || badRecords > 0 ? badRecords : null,
        stateful ? bufferedRows : null,
        formatWatermark(watermark),
      ];
    }),
  );
}

/** What `run` and `submit --wait` close with. */
export function summaryView(job: JobStatus, findings: readonly Finding[], elapsedMs: number): string {
  const { sources, sinks } = summarize(job);
  const rows = [
    ...sources.map(({ name, rows }) => ['in', name, rows]),
    ...sinks.map(({ name, rows }) => ['out', name, rows]),
  ];
  const restarts = `The job restarted ${counted(job.restarts, 'time')}. These figures count from its last start.`;
  return [
    `Job ${safeLine(job.name)} ${job.state} after ${formatDuration(elapsedMs)}: ${describeTotals(job)}`,
    indent(table([], rows)),
    ...(job.restarts > 0 ? [restarts] : []),
    ...findings.filter(({ level }) => level === 'warning').map(findingView),
  ].join('\n');
}
