import type { SubtaskState } from '@sangam/storage';
import { z } from 'zod';
import { STAGED_NAME } from './part-names.ts';

export const STATE_VERSION = 1;

const stagedPartSchema = z.object({ name: z.string().regex(STAGED_NAME), bytes: z.int().positive() });

export const sinkStateSchema = z.object({
  version: z.literal(STATE_VERSION),
  /** The id of the job that wrote this state. */
  job: z.string().optional(),
  /** Absolute. A job that resumes from a savepoint may write elsewhere, and these parts still belong here. */
  directory: z.string(),
  /** Durable, and not known to be committed. */
  staged: z.array(stagedPartSchema),
});

export type StagedPart = z.infer<typeof stagedPartSchema>;
export type SinkState = z.infer<typeof sinkStateSchema>;

export function writeSinkState(job: string, directory: string, staged: StagedPart[]): SubtaskState {
  return { data: { version: STATE_VERSION, job, directory, staged } satisfies SinkState, files: [] };
}
