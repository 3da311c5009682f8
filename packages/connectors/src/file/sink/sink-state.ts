import type { SubtaskState } from '@sangam/storage';
import { z } from 'zod';
import { readStored } from '../../driver/stored-format.ts';
import { STAGED_NAME } from './part-names.ts';

/** Version 2 added `columns` and `upload`. */
const STATE_VERSION = 2;

const stagedPartSchema = z.object({
  name: z.string().regex(STAGED_NAME),
  bytes: z.int().positive(),
  /** On S3: the multipart upload that holds it, and the ETags of its pieces. */
  upload: z.object({ bucket: z.string(), key: z.string(), id: z.string(), tags: z.array(z.string()) }).exactOptional(),
});

const sinkStateSchema = z.object({
  version: z.literal([1, STATE_VERSION]),
  /** The id of the job that wrote this state. */
  job: z.string().optional(),
  /** Absolute. A job that resumes from a savepoint may write elsewhere, and these parts still belong here. */
  directory: z.string(),
  /** Durable, and not known to be committed. */
  staged: z.array(stagedPartSchema),
  /** Of a CSV sink, once they are settled. */
  columns: z.array(z.string()).exactOptional(),
});

export type StagedPart = z.infer<typeof stagedPartSchema>;
export type SinkState = z.infer<typeof sinkStateSchema>;

export function writeSinkState(
  job: string,
  directory: string,
  staged: StagedPart[],
  columns: readonly string[] | undefined,
): SubtaskState {
  const state = { version: STATE_VERSION, job, directory, staged } satisfies SinkState;
  return { data: columns === undefined ? state : { ...state, columns: [...columns] }, files: [] };
}

export function readSinkStates(sinkName: string, states: readonly SubtaskState[] = []): SinkState[] {
  return states.map(({ data }) => readStored(sinkStateSchema, STATE_VERSION, data, `The state of sink '${sinkName}'`));
}
