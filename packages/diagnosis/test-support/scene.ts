import { buildJob } from '@sangam/api';
import { systemClock } from '@sangam/base';
import { compilePlan, describeJob } from '@sangam/plan';
import type {
  Finding,
  InputReport,
  JobStatus,
  KeySample,
  OperatorReport,
  SplitReport,
  TimeReport,
} from '@sangam/protocol';
import { defineJob, fromKafka, type JoinKind, type Stream, type TimeOptions, toKafka, tumbling } from 'sangam';
import { z } from 'zod';
import { Monitor } from '../src/monitor.ts';

export const NOW = Date.UTC(2026, 0, 5, 12);
/** The event time at which the scenes' records begin. */
export const T0 = Date.UTC(2026, 0, 5, 11);

const row = z.object({ id: z.string(), at: z.number() });
type Row = z.infer<typeof row>;
export type Join = (left: Stream<Row>, right: Stream<Row>) => Stream<unknown>;

export const byId = ({ id }: Row) => id;
export const inWindows =
  (windows = tumbling('1m')): Join =>
  (left, right) =>
    left.join(right).where(byId).equalTo(byId).window(windows).apply(byId);
export const within =
  (lower: `${number}s`, upper: `${number}s`, kind: JoinKind = 'inner'): Join =>
  (left, right) =>
    left
      .keyBy(byId)
      .intervalJoin(right.keyBy(byId), kind)
      .between(lower, upper)
      .apply(() => 0);

type SplitScene = Partial<SplitReport & TimeReport['splits'][number]>;

/** A job of "orders" and "payments", joined in "match" and written to "out", with reports to be filled in. */
export class Scene {
  readonly job: JobStatus;

  constructor(join = inWindows(), options: Partial<TimeOptions<Row>> = {}, name = 'paid-orders') {
    const definition = defineJob(name, (job) => {
      const source = (topic: string) =>
        job.source(topic, fromKafka({ brokers: 'localhost:1', topic, schema: row }), {
          timestamp: ({ at }) => at,
          ...options,
        });
      join(source('orders'), source('payments'))
        .name('match')
        .sink('out', toKafka({ brokers: 'localhost:1', topic: 'out' }));
    });
    const graph = describeJob(buildJob(definition, {}));
    const plan = compilePlan(graph, 1, 128);
    const operators = graph.nodes.map(({ index, inputs, operation: { kind }, stateSignature }): OperatorReport => {
      const counts = { node: index, recordsIn: 0, recordsOut: 0, watermark: null };
      if (kind === 'sink') return { ...counts, sink: { uncommittedRows: 0 } };
      if (kind === 'source' || stateSignature === null) return counts;
      const state = { inputs: inputs.map(() => inputOf({})), matches: 0, waitingRows: 0, memoryBytes: 0, diskBytes: 0 };
      return { ...counts, state };
    });
    const tasks = plan.vertices.map(({ index }) => ({
      vertex: index,
      idleMs: 60_000,
      blockedMs: 0,
      sinkBlockedMs: 0,
      finished: false,
    }));
    this.job = {
      id: 'j1',
      name,
      state: 'running',
      parallelism: 1,
      restarts: 0,
      submittedAt: NOW - 60_000,
      runningSince: NOW - 60_000,
      endedAt: null,
      waitingForSlots: null,
      checkpointIntervalMs: 10_000,
      lastCheckpoint: null,
      checkpoints: [],
      pendingCheckpoint: null,
      failures: [],
      graph,
      plan,
      slots: [{ subtask: 0, worker: 'w1' }],
      reports: [{ subtask: 0, at: NOW, elapsedMs: 60_000, restored: false, tasks, operators }],
    };
    this.source('orders', [{}]).source('payments', [{}]);
  }

  get report() {
    return this.job.reports[0];
  }

  operator(id: string): OperatorReport {
    return this.report.operators[this.job.graph.nodes.findIndex((node) => node.id === id)];
  }

  /** By default a split has just had a record, half a minute after T0. */
  source(id: string, scenes: SplitScene[], time: Partial<TimeReport> = {}): this {
    const splits = scenes.map((scene, index) => ({
      id: `${id}-${index}`,
      status: 'caught-up' as const,
      records: 100,
      openedAt: NOW - 60_000,
      lastRecordAt: NOW,
      lag: 0,
      progress: null,
      watermark: T0 + 30_000,
      idle: false,
      advancedAt: NOW,
      ...scene,
    }));
    const records = splits.reduce((sum, split) => sum + split.records, 0);
    const range = { lowestTimestamp: records ? T0 : null, highestTimestamp: records ? T0 + 30_000 : null };
    Object.assign(this.operator(id), {
      recordsOut: records,
      source: { splits, tombstones: 0 },
      time: { splits, ...range, futureRecords: 0, maxDisorderMs: 0, ...time },
    });
    return this;
  }

  inputs(left: Partial<InputReport>, right: Partial<InputReport>, matches = 0): this {
    const operator = this.operator('match');
    const inputs = [left, right].map((input) => inputOf({ records: 100, bufferedRows: 100, ...input }));
    const watermarks = inputs.map(({ watermark }) => watermark);
    Object.assign(operator.state, { inputs, matches });
    operator.watermark = watermarks.includes(null) ? null : Math.min(...watermarks);
    operator.recordsIn = inputs[0].records + inputs[1].records;
    operator.recordsOut = matches;
    this.operator('out').recordsIn = matches;
    return this;
  }

  with(status: Partial<JobStatus>): this {
    Object.assign(this.job, status);
    return this;
  }

  finished(): this {
    return this.with({ state: 'finished', endedAt: NOW });
  }

  findings(): Finding[] {
    const view = { jobs: () => [this.job], workers: () => [] };
    const monitor = new Monitor(view, { ...systemClock, now: () => NOW }, () => {});
    monitor.close();
    return monitor.findings(this.job.id);
  }

  warnings(): string[] {
    return this.findings().flatMap(({ level, code }) => (level === 'warning' ? [code] : []));
  }

  /** A finding on one line, or undefined. */
  said(code: string): string | undefined {
    const finding = this.findings().find((found) => found.code === code);
    return finding && `${finding.level}: ${finding.cause} ${finding.cure}`;
  }
}

export const EMPTY_SPLIT = { records: 0, lastRecordAt: null, watermark: null, advancedAt: null };

/** Samples of these keys, each seen once at this time. */
export function keys(values: readonly (string | number)[], at = T0): KeySample[] {
  return values.map((value) => {
    const key = JSON.stringify(value);
    const rank = [...key].reduce((hash, char) => (hash * 31 + char.charCodeAt(0)) % 9973, 7) / 9973;
    return { rank, key, type: typeof value, firstTimestamp: at, lastTimestamp: at };
  });
}

function inputOf(input: Partial<InputReport>): InputReport {
  const counts = { records: 0, late: 0, maxLatenessMs: 0, nullKeys: 0, bufferedRows: 0 };
  return { ...counts, watermark: null, idle: false, keySample: [], ...input };
}
