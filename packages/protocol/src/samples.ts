import { z } from 'zod';

export const MAX_SAMPLE_RECORDS = 100;
/** Below the deadlines of both a gRPC read and an HTTP request. Whoever would wait longer asks again. */
export const MAX_SAMPLE_WAIT_MS = 10_000;

export const peekOptionsSchema = z.object({
  limit: z.int().min(1).max(MAX_SAMPLE_RECORDS),
  /** How long to wait for that many records. */
  waitMs: z.number().positive().max(MAX_SAMPLE_WAIT_MS),
  /** A number that a client repeats when it asks again at once, so that it also gets what came between its calls. */
  series: z.int().positive().optional(),
});

export const sampleRequestSchema = peekOptionsSchema.extend({ id: z.int(), node: z.int() });

const sampledRecordSchema = z.object({
  subtask: z.int(),
  /** `main`, or such as `late-left`, `bad` or `side:<name>`. */
  output: z.string(),
  /** Its event time, where it has one. */
  timestamp: z.number().nullable(),
  /** On one line, as it would be written in code. */
  text: z.string(),
  /** As a JSON sink would write it. */
  json: z.string(),
  /** Whether parts of it are left out of both. */
  isTruncated: z.boolean(),
});

/** What one slot has sampled since its last answer. */
export const sampleAnswerSchema = z.object({ id: z.int(), records: z.array(sampledRecordSchema), isLast: z.boolean() });

export const sampleSchema = z.object({
  records: z.array(sampledRecordSchema),
  /** The subtasks that were too busy to answer, or went away. */
  unanswered: z.array(z.int()),
});

export type PeekOptions = z.infer<typeof peekOptionsSchema>;
export type SampleRequest = z.infer<typeof sampleRequestSchema>;
export type SampledRecord = z.infer<typeof sampledRecordSchema>;
export type SampleAnswer = z.infer<typeof sampleAnswerSchema>;
export type Sample = z.infer<typeof sampleSchema>;
