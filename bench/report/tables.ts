import { figure, median } from '../../tools/statistics.ts';
import { CLIFFS } from '../cliffs/index.ts';
import {
  ENGINE_LABELS,
  ENGINES,
  type EngineName,
  type Measurements,
  type Results,
  speeds,
  type WorkloadResult,
} from '../results.ts';
import { speedUp } from './comparisons.ts';
import { sizing } from './headline.ts';
import { type Cell, table } from './markdown.ts';
import { cliffVerdict, verdicts } from './targets.ts';

function speed(workload: WorkloadResult, engine: EngineName): Cell {
  const middle = workload.eventsPerSecond[engine];
  if (middle === undefined) return undefined;
  const all = speeds(workload, engine).map((each) => each / 1000);
  return `${figure(middle / 1000)} (${figure(Math.min(...all))}–${figure(Math.max(...all))})`;
}

function workloadTables(workloads: readonly WorkloadResult[]): Record<string, string> {
  const engines = ENGINES.filter((engine) => workloads.some(({ runs }) => engine in runs));
  const labels = engines.map((engine) => ENGINE_LABELS[engine]);
  const byEngine = (title: string, cell: (workload: WorkloadResult, engine: EngineName) => Cell): string =>
    table(
      [title, ...labels],
      workloads.map((each) => [each.name, ...engines.map((engine) => cell(each, engine))]),
    );
  const others = engines.includes('sangam') ? engines.filter((engine) => engine !== 'sangam') : [];
  return {
    throughput: byEngine('Thousand events a second', speed),
    ratios: table(
      ['Workload', 'Events', 'Rows', ...others.map((engine) => `Sangam ÷ ${ENGINE_LABELS[engine]}`)],
      workloads.map((each) => [each.name, each.events, each.rows, ...others.map((engine) => speedUp(each, engine))]),
    ),
    inputs: byEngine(
      'Events in a run',
      (each, engine) => each.runs[engine] && (each.runs[engine][0]?.events ?? each.events),
    ),
    cpu: byEngine('CPU seconds per million events', (each, engine) => each.cpuSecondsPerMillionEvents[engine]),
    memory: byEngine('Peak resident MB', (each, engine) => each.peakResidentMb[engine]),
  };
}

function latencyTable(latency: Measurements['latency'] | undefined): string {
  if (latency === undefined) return '';
  const title = `At-least-once, at ${figure(latency.eventsPerSecond)} events a second`;
  return table(
    [title, 'p50 ms', 'p99 ms', 'First result, s', 'Resident MB', 'Idle, % of a core'],
    ENGINES.flatMap((engine) => {
      const live = latency.engines[engine];
      if (live === undefined) return [];
      const { p50Ms, p99Ms, firstResultSeconds, peakResidentMb, idleCpuPercent } = live;
      return [[ENGINE_LABELS[engine], p50Ms, p99Ms, firstResultSeconds, peakResidentMb, idleCpuPercent]];
    }),
  );
}

function scalingTable(measurements: Partial<Measurements>): string {
  const { 'small-run': small, scaling, 'hot-keys': hot, 'large-table': large } = measurements;
  const runs = [
    ...(scaling ? [scaling.once, scaling.tenfold] : []).map((run, index) => ({
      label: index === 0 ? 'The interval join' : 'Ten times the input',
      events: (scaling?.events ?? 0) * 10 ** index,
      ...run,
    })),
    ...(hot?.cases ?? []).map((run) => ({
      label: `Keys: ${figure(run.keys)}; records held per key: ${figure(run.recordsPerKey)}`,
      events: hot?.events,
      ...run,
    })),
    ...(large ? [large] : []).map((run) => ({
      label: `A join with a table of ${figure(run.tableMb)} MB, under a budget of ${run.budgetMb} MB`,
      events: 2 * run.rows,
      ...run,
    })),
  ];
  return table(
    ['Sangam alone', 'Events', 'Seconds', 'CPU seconds', 'Peak resident MB'],
    [
      ...(small ? [['A small run, with start-up', small.events, small.seconds]] : []),
      ...runs.map((run) => [run.label, run.events, run.seconds, run.cpuSeconds, run.peakResidentMb]),
    ],
  );
}

function stateTable({ 'beyond-memory': large, disk, recovery, deploy, takeover }: Partial<Measurements>): string {
  const list = (values: readonly number[]): string => values.map(figure).join(', ');
  const rows: Cell[][] = [];
  if (large) {
    rows.push(
      [`Live state under a ${large.budgetMb} MB budget`, `${figure(large.stateMb)} MB`],
      ['Peak resident size of the largest process', `${figure(large.peakProcessMb)} MB`],
      ['Changed between two checkpoints', `${figure(large.changedMb)} MB`],
      ['Written by one checkpoint', `${figure(large.checkpointMb)} MB`],
      ['From SIGKILL to output, restoring that state', `${figure(large.restoreSeconds)} s`],
      ['The same, per GB', `${figure((large.restoreSeconds * 1024) / large.stateMb)} s`],
    );
  }
  if (disk) {
    rows.push(
      [`Passed through a join in ${disk.seconds} s`, `${figure(disk.writtenMb)} MB`],
      ["Peak use of workers' disks in each third of that time", `${list(disk.workersMb)} MB`],
      ['Peak use of checkpoint storage in each third', `${list(disk.storageMb)} MB`],
    );
  }
  const timed = (seconds: readonly number[]): string => `${figure(median(seconds))} s (${list(seconds)})`;
  if (recovery) rows.push(['From SIGKILL to output, with small state', timed(recovery.seconds)]);
  if (deploy) rows.push(['Pause in exactly-once output for a deploy, with small state', timed(deploy.seconds)]);
  if (takeover) {
    rows.push(
      ["From a job manager's death to output under its standby", timed(takeover.afterKillSeconds)],
      ['The same, when it freezes', timed(takeover.afterFreezeSeconds)],
    );
  }
  return table(['State and recovery', 'Measured'], rows);
}

function databaseTable(databases: Measurements['databases'] | undefined): string {
  if (databases === undefined) return '';
  return table(
    [`Thousand rows a second, of ${figure(databases.rows)}`, 'Sangam', 'Insert loop', 'Sangam ÷ loop'],
    databases.cases.map(({ database, mode, rowsPerSecond, loopRowsPerSecond }) => [
      `${database}, ${mode}`,
      rowsPerSecond / 1000,
      loopRowsPerSecond / 1000,
      rowsPerSecond / loopRowsPerSecond,
    ]),
  );
}

function cliffTable(results: Results['cliffs']): string {
  return table(
    ['Hard case', 'Easy case', 'Unit', 'Hard', 'Easy', 'Ratio', 'Target', 'Outcome'],
    Object.entries(CLIFFS).flatMap(([name, cliff]) => {
      const result = results[name];
      if (result === undefined) return [];
      const { target, outcome } = cliffVerdict(cliff, result);
      const { hard, easy } = result;
      return [[`\`${name}\`: ${cliff.hard}`, cliff.easy, cliff.unit, hard, easy, hard / easy, target, outcome]];
    }),
  );
}

/** The sections of the report by name. One for which nothing was measured is empty. */
export function sections(results: Results): Record<string, string> {
  const { date, machine, software, scale, checkpointIntervalMs, measurements, failures } = results;
  const size = scale === 1 ? '' : ` Sizes were ${scale} times the default, for which the targets are set.`;
  const failed = Object.keys(failures).length === 0 ? '' : ` Failed: ${Object.keys(failures).join(', ')}.`;
  const judged = verdicts(results).filter(({ outcome }) => outcome !== 'not measured');
  return {
    setting: `Measured on ${date} on ${machine}, with ${software}, and a checkpoint every ${checkpointIntervalMs} ms.${size}${failed}`,
    ...workloadTables(results.workloads),
    latency: latencyTable(measurements.latency),
    cliffs: cliffTable(results.cliffs),
    sizing: sizing(measurements.live),
    scaling: scalingTable(measurements),
    state: stateTable(measurements),
    databases: databaseTable(measurements.databases),
    targets: table(
      ['Target', 'Measured', 'Outcome'],
      judged.map(({ target, measured, outcome }) => [target, measured, outcome]),
    ),
  };
}
