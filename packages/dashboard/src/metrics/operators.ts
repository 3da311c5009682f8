import { figuresOf, isJoin, type OperatorFigures } from '@sangam/diagnosis';
import { type Family, measuring, type Subject } from '@sangam/http';
import { END_OF_TIME, hasEnded, type JobStatus } from '@sangam/protocol';

export type Jobs = readonly Subject<{ job: JobStatus }>[];

/** A job that has ended keeps its counters, for a last scrape, but not its gauges, which would hold an alert open. */
export function operatorMetrics(jobs: Jobs): Family[] {
  const live = jobs.filter(({ job }) => !hasEnded(job.state));
  return [...counters(operatorsOf(jobs)), ...gauges(operatorsOf(live))];
}

function operatorsOf(jobs: Jobs) {
  const all = jobs.flatMap(({ job, labels }) =>
    figuresOf(job)
      .filter(({ subtasks }) => subtasks.length > 0)
      // Operators without state may share a name.
      .map((operator) => ({
        ...operator,
        labels: { ...labels, operator: operator.node.id, node: operator.node.index },
      })),
  );
  const where = (test: (operator: OperatorFigures) => boolean) => measuring(all.filter(test));
  const inputs = all.flatMap(({ inputs: own, labels }) =>
    own.map((input, side) => ({ ...input, labels: { ...labels, side: side === 0 ? 'left' : 'right' } })),
  );
  const splitsOf = <T extends { id: string }>(splits: (operator: OperatorFigures) => readonly T[]) =>
    measuring(
      all.flatMap((one) => splits(one).map((split) => ({ ...split, labels: { ...one.labels, split: split.id } }))),
    );
  // A glob may match many thousands of files, each of which would be a series.
  const isStream = ({ node: { operation } }: OperatorFigures): boolean =>
    operation.kind === 'source' && (!operation.bounded || operation.system === 'kafka');
  return {
    operator: measuring(all),
    source: where(({ node }) => node.operation.kind === 'source'),
    sink: where(({ node }) => node.operation.kind === 'sink'),
    timed: where(({ subtasks }) => subtasks.some(({ time }) => time)),
    stateful: where(({ inputs: own }) => own.length > 0),
    join: where(({ node }) => isJoin(node)),
    input: measuring(inputs),
    split: splitsOf((operator) => (isStream(operator) ? operator.splits : [])),
    timedSplit: splitsOf((operator) =>
      isStream(operator) ? operator.subtasks.flatMap(({ time }) => time?.splits ?? []) : [],
    ),
  };
}

function counters({ operator, source, timed, join, input, split }: ReturnType<typeof operatorsOf>): Family[] {
  return [
    operator('operator_records_in_total', 'Records taken.', (it) => it.recordsIn),
    operator('operator_records_out_total', 'Records passed on.', (it) => it.recordsOut),
    source('source_bad_records_total', 'Records that were bad.', (it) => it.badRecords),
    source('source_tombstones_total', 'Deletion markers passed over.', (it) => it.tombstones),
    timed('operator_future_records_total', 'Records dated beyond maxFutureSkew.', (it) => it.futureRecords),
    timed('operator_late_records_total', 'Records that repeatable found late.', (it) => it.lateRecords),
    split('split_records_total', 'Records read from the split.', (it) => it.records),
    join('join_matches_total', 'Pairs found.', (it) => it.matches),
    input('input_records_total', 'Records taken on this input.', (it) => it.records),
    input('input_late_records_total', 'Records that came late.', (it) => it.late),
    input('input_null_keys_total', 'Records without a key.', (it) => it.nullKeys),
  ];
}

function gauges({ operator, sink, stateful, input, split, timedSplit }: ReturnType<typeof operatorsOf>): Family[] {
  return [
    operator('operator_watermark_seconds', 'Lowest watermark of its subtasks.', watermarkSeconds),
    input('input_watermark_seconds', 'Watermark of this input.', watermarkSeconds),
    input('input_buffered_rows', 'Rows of this input that are held in state.', (it) => it.bufferedRows),
    stateful('state_memory_bytes', 'State in memory.', (it) => it.memoryBytes),
    stateful('state_disk_bytes', 'State on local disk.', (it) => it.diskBytes),
    stateful('state_waiting_rows', 'Records that wait for a loadFirst side.', (it) => it.waitingRows),
    sink('sink_uncommitted_rows', 'Rows that wait for a checkpoint.', (it) => it.uncommittedRows),
    split('split_lag_records', 'Unread records at the broker: Kafka lag.', (it) => it.lag),
    timedSplit('split_watermark_seconds', 'Watermark of the split.', watermarkSeconds),
    timedSplit('split_idle', '1 while the split is idle.', (it) => Number(it.idle)),
  ];
}

function watermarkSeconds({ watermark }: { watermark: number | null }): number | null {
  if (watermark === null) return null;
  return watermark === END_OF_TIME ? Infinity : watermark / 1000;
}

export function taskMetrics(jobs: Jobs): Family[] {
  const task = measuring(
    jobs.flatMap(({ job: { reports, plan, graph }, labels }) =>
      reports.flatMap(({ tasks, subtask, elapsedMs }) =>
        tasks.map((report) => {
          // A job that waits after a resume still has the reports of its earlier graph.
          const node = plan.vertices[report.vertex]?.nodes[0] ?? 0;
          return { ...report, elapsedMs, labels: { ...labels, operator: graph.nodes[node]?.id ?? '', node, subtask } };
        }),
      ),
    ),
  );
  // Busy time is what remains of these. It is left to a query, since a difference may dip, and a counter must not.
  return [
    task('task_seconds_total', 'Time since the task started.', (it) => it.elapsedMs / 1000),
    task('task_idle_seconds_total', 'Time with nothing to do.', (it) => it.idleMs / 1000),
    task('task_backpressured_seconds_total', 'Time spent waiting for the next task.', (it) => it.blockedMs / 1000),
    task('task_sink_wait_seconds_total', 'Time spent waiting for its own sink.', (it) => it.sinkBlockedMs / 1000),
  ];
}
