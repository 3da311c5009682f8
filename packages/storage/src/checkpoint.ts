import { z } from 'zod';

/** Names an immutable data file, with enough to tell it from any other. */
const fileRefSchema = z.object({
  /** Relative to the job's or the savepoint's directory. */
  name: z.string().regex(/^data\/[\w-]+\.sgd$/),
  bytes: z.int().min(0),
  headerBytes: z.int().min(0),
  headerChecksum: z.int().min(0),
});

export const subtaskStateSchema = z.object({
  /** Only the operator knows what this means. */
  data: z.json(),
  /** Every file that `data` needs. */
  files: z.array(fileRefSchema),
});

/** The kind of an operator, and those of its settings that its state depends on. */
export const signatureDataSchema = z
  .object({ kind: z.string() })
  .catchall(z.union([z.string(), z.number(), z.boolean(), z.null()]));

export const operatorStateSchema = z.object({
  id: z.string(),
  /** In words. */
  signature: z.string(),
  /** The first release does not write it: see `savedSignatureOf`. */
  signatureData: signatureDataSchema.optional(),
  /** For a join, the sources that feed each input. The first release does not write it. */
  sources: z.array(z.array(z.string())).optional(),
  subtasks: z.array(subtaskStateSchema),
});

/** The contents of a manifest. */
export const checkpointSchema = z.object({
  id: z.int().min(0),
  /** A `start` checkpoint records what an attempt settled before it read anything. `final` ends a job's input. */
  kind: z.enum(['start', 'periodic', 'savepoint', 'final']),
  jobName: z.string(),
  /** Drawn at a job's first start and passed on by its savepoints. Sinks mark their output with it. */
  lineage: z.string().regex(/^[0-9a-f]{16}$/),
  keyGroups: z.int().positive(),
  /** A drained job has reached the end of time, and cannot go on. */
  drained: z.boolean(),
  createdAt: z.number(),
  operators: z.array(operatorStateSchema),
});

export type FileRef = z.infer<typeof fileRefSchema>;
export type SignatureData = z.infer<typeof signatureDataSchema>;
export type SubtaskState = z.infer<typeof subtaskStateSchema>;
export type OperatorState = z.infer<typeof operatorStateSchema>;
export type Checkpoint = z.infer<typeof checkpointSchema>;

/** Attempts are ordered by the job manager's epoch, then by their number. */
export const attemptSchema = z.object({ epoch: z.int().min(0), number: z.int().min(0) });
export type Attempt = z.infer<typeof attemptSchema>;
