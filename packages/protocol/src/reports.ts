import { z } from 'zod';

// Counters run from the start of the attempt. A watermark is null before there is one, and END_OF_TIME after the end.

/** Stands for +Infinity, which JSON cannot carry. */
export const END_OF_TIME = Number.MAX_SAFE_INTEGER;

export function reportedTime(time: number): number | null {
  return Number.isNaN(time) || time === Number.NEGATIVE_INFINITY ? null : Math.min(time, END_OF_TIME);
}

const time = z.number().nullable();

const splitReportSchema = z.object({
  id: z.string(),
  /** `paused` is ahead of the other splits in event time; `caught-up` has no unread records. */
  status: z.enum(['reading', 'caught-up', 'paused', 'ended']),
  records: z.number(),
  openedAt: z.number(),
  lastRecordAt: time,
  /** Unread records at the broker, where the system knows. */
  lag: z.number().nullable(),
  /** In any unit, for a bounded split. */
  progress: z.object({ done: z.number(), total: z.number() }).nullable(),
});

const sourceReportSchema = z.object({
  splits: z.array(splitReportSchema),
  tombstones: z.number(),
});

/** From a node that sets event time: a source, or `assignTimestamps`. */
const timeReportSchema = z.object({
  /** The splits that have not ended. After a shuffle there is one, named after the subtask. */
  splits: z.array(z.object({ id: z.string(), watermark: time, idle: z.boolean(), advancedAt: time })),
  lowestTimestamp: time,
  highestTimestamp: time,
  /** Records more than `maxFutureSkew` ahead of the wall clock. They count towards `highestTimestamp`. */
  futureRecords: z.number(),
  /** The furthest that a record lay behind an earlier one of its own split. */
  maxDisorderMs: z.number(),
  /** The highest time of the splits that have ended, in earlier attempts too. */
  reached: time.optional(),
  /** With `repeatable`: the records that lay further behind than `outOfOrderness`, and were not passed on. */
  late: z.number().optional(),
});

const keySampleSchema = z.object({
  /** From 0 to 1, and the same for equal keys everywhere. */
  rank: z.number(),
  /** As it would be written in code, cut short if it is long. */
  key: z.string(),
  /** Such as `string`, `number` or `[string, number]`. */
  type: z.string(),
  firstTimestamp: time,
  lastTimestamp: time,
});

const inputReportSchema = z.object({
  records: z.number(),
  watermark: time,
  idle: z.boolean(),
  late: z.number(),
  /** How much more `outOfOrderness` would have kept every late record. */
  maxLatenessMs: z.number(),
  nullKeys: z.number(),
  bufferedRows: z.number(),
  /** The keys of lowest rank seen so far, at most KEY_SAMPLE_SIZE. Where two inputs' ranks overlap, so do shared keys. */
  keySample: z.array(keySampleSchema),
});

export const KEY_SAMPLE_SIZE = 32;

const stateReportSchema = z.object({
  inputs: z.array(inputReportSchema),
  /** Pairs found, or for coGroup the groups with records on both sides. */
  matches: z.number(),
  /** Records that wait for a `loadFirst` broadcast side. */
  waitingRows: z.number(),
  /** Those that hold records and have yet to fire. All keys share a window, while a session is one key's. */
  openWindows: z.number().optional(),
  openSessions: z.number().optional(),
  nextWindowEnd: z.number().optional(),
  memoryBytes: z.number(),
  diskBytes: z.number(),
  /** The largest key that holds over half of what one may, as it would be written in code. */
  largeKey: z.object({ key: z.string(), bytes: z.number(), limitBytes: z.number() }).optional(),
  /** The windows that `skipOversizedKeys()` has skipped, and the key of the last. */
  oversized: z.object({ count: z.number(), key: z.string() }).optional(),
});

/** From `mapAsync`. A record's call is under way from its first try until it has a result. */
const callsReportSchema = z.object({
  concurrency: z.number(),
  underWay: z.number(),
  /** The tries that gave a result, and the time that they took in all. */
  succeeded: z.number(),
  succeededMs: z.number(),
  /** The tries that did not, of which some timed out. */
  failed: z.number(),
  timedOut: z.number(),
  /** The records whose result came from `onError`. */
  replaced: z.number(),
  /** For how long the call that all results wait for has been under way. */
  oldestMs: z.number(),
  lastError: z.string().nullable(),
});

const operatorReportSchema = z.object({
  node: z.int(),
  recordsIn: z.number(),
  recordsOut: z.number(),
  /** The node's own watermark, before any holding back. */
  watermark: time,
  source: sourceReportSchema.optional(),
  time: timeReportSchema.optional(),
  /** From a source or `assignTimestamps` that has had bad records: how many, and the last one's place and reason. */
  bad: z.object({ count: z.number(), position: z.string(), reason: z.string() }).optional(),
  state: stateReportSchema.optional(),
  calls: callsReportSchema.optional(),
  /** Rows that an exactly-once sink has been given and that readers cannot see yet. */
  sink: z.object({ uncommittedRows: z.number() }).optional(),
  /** From a source or sink whose system has asked for pauses: their total, the last one, and when that ends. */
  throttle: z.object({ totalMs: z.number(), lastMs: z.number(), until: z.number() }).optional(),
});

const taskReportSchema = z.object({
  vertex: z.int(),
  /** Time spent with nothing to do. */
  idleMs: z.number(),
  /** Time spent waiting for the next task to take output. */
  blockedMs: z.number(),
  /** Time spent waiting for a sink in its own chain. What remains of the elapsed time is work. */
  sinkBlockedMs: z.number(),
  finished: z.boolean(),
});

export const slotReportSchema = z.object({
  subtask: z.int(),
  at: z.number(),
  /** Since the slot's tasks started. */
  elapsedMs: z.number(),
  /** Whether the attempt went on from earlier progress, of which these figures know nothing. */
  restored: z.boolean(),
  tasks: z.array(taskReportSchema),
  operators: z.array(operatorReportSchema),
});

export type SplitReport = z.infer<typeof splitReportSchema>;
export type TimeReport = z.infer<typeof timeReportSchema>;
export type KeySample = z.infer<typeof keySampleSchema>;
export type InputReport = z.infer<typeof inputReportSchema>;
export type OperatorReport = z.infer<typeof operatorReportSchema>;
export type TaskReport = z.infer<typeof taskReportSchema>;
export type SlotReport = z.infer<typeof slotReportSchema>;
