import { type HistoryPoint, type JobSummary, type Monitor, summarize } from '@sangam/diagnosis';
import {
  type ClusterView,
  DEFAULT_OUTAGE_TIMEOUT_MS,
  type Finding,
  type JobSettings,
  type JobStatus,
  type SavepointSchedule,
  type WorkerStatus,
} from '@sangam/protocol';
import { type OperatorRow, operatorRows, type SubtaskRow, subtaskRows } from './operator-views.ts';
import { type Param, shownParams } from './params.ts';

// What the JSON routes give, and so all that the browser knows.

export type JobRow = Pick<
  JobStatus,
  'id' | 'name' | 'state' | 'parallelism' | 'restarts' | 'submittedAt' | 'runningSince' | 'endedAt' | 'lastCheckpoint'
> &
  Omit<JobSummary, 'sources' | 'sinks'> & { readonly warnings: number };

export interface ClusterPage {
  readonly now: number;
  readonly jobs: readonly JobRow[];
  readonly workers: readonly WorkerStatus[];
}

export type JobPage = JobRow &
  Pick<JobStatus, 'checkpointIntervalMs' | 'checkpoints' | 'pendingCheckpoint' | 'failures' | 'slots'> &
  Pick<JobStatus, 'isDeploying' | 'lastDeploy' | 'lastScheduledSavepoint'> & {
    readonly now: number;
    readonly findings: readonly Finding[];
    readonly operators: readonly OperatorRow[];
    /** Of the operator that was asked for. */
    readonly subtasks: readonly SubtaskRow[];
    readonly history: readonly HistoryPoint[];
  };

export interface SettingsPage extends Pick<JobSettings, 'keyGroups' | 'stateMemoryBytes' | 'workingDirectory'> {
  readonly outageTimeoutMs: number;
  readonly savepointSchedule: SavepointSchedule | null;
  readonly params: readonly Param[];
  readonly hasFullAccess: boolean;
}

export function clusterPage(view: ClusterView, monitor: Monitor): ClusterPage {
  const jobs = view.jobs().map((job) => jobRow(job, monitor.findingsOf(job)));
  return { now: Date.now(), jobs, workers: view.workers() };
}

export function jobPage(job: JobStatus, monitor: Monitor, operatorId: string | null): JobPage {
  const { checkpointIntervalMs, checkpoints, pendingCheckpoint, failures, slots } = job;
  const { isDeploying, lastDeploy, lastScheduledSavepoint } = job;
  const findings = monitor.findingsOf(job);
  const activity = monitor.activity(job);
  return {
    ...jobRow(job, findings),
    checkpointIntervalMs,
    checkpoints,
    pendingCheckpoint,
    failures,
    slots,
    isDeploying,
    lastDeploy,
    lastScheduledSavepoint,
    now: Date.now(),
    findings,
    operators: operatorRows(job, activity),
    subtasks: operatorId === null ? [] : subtaskRows(job, activity, operatorId),
    history: monitor.history(job),
  };
}

export function settingsPage(settings: JobSettings, hasFullAccess: boolean): SettingsPage {
  const { keyGroups, stateMemoryBytes, workingDirectory } = settings;
  const { outageTimeoutMs = DEFAULT_OUTAGE_TIMEOUT_MS, savepointSchedule = null } = settings;
  const params = shownParams(settings.params, hasFullAccess);
  return { keyGroups, stateMemoryBytes, workingDirectory, outageTimeoutMs, savepointSchedule, params, hasFullAccess };
}

function jobRow(job: JobStatus, findings: readonly Finding[]): JobRow {
  const { id, name, state, parallelism, restarts, submittedAt, runningSince, endedAt, lastCheckpoint } = job;
  const { rowsIn, rowsOut, late, bad } = summarize(job);
  const status = { id, name, state, parallelism, restarts, submittedAt, runningSince, endedAt, lastCheckpoint };
  return {
    ...status,
    rowsIn,
    rowsOut,
    late,
    bad,
    warnings: findings.filter(({ level }) => level === 'warning').length,
  };
}
