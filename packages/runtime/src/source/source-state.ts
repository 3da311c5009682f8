import { SangamError } from '@sangam/base';
import type { SubtaskState } from '@sangam/storage';
import { z } from 'zod';

const SOURCE_FORMAT = 1;

const savedSplitSchema = z.object({
  id: z.string(),
  position: z.json(),
  /** An ended split is remembered, so that it is not found and read again. */
  ended: z.boolean(),
  /** Of an ended split: whether its source was bounded then. The first release does not write it. */
  wasBounded: z.boolean().exactOptional(),
  /** The highest time seen by each node of the source's chain that sets event time, by the node's id. */
  highest: z.array(z.tuple([z.string(), z.number()])),
});

const sourceStateSchema = z.object({ format: z.literal(SOURCE_FORMAT), splits: z.array(savedSplitSchema) });

export type SavedSplit = z.infer<typeof savedSplitSchema>;

export function writeSourceState(splits: SavedSplit[]): SubtaskState {
  return { data: { format: SOURCE_FORMAT, splits }, files: [] };
}

export function readSourceState(sourceId: string, state: SubtaskState | undefined): SavedSplit[] {
  if (state === undefined) return [];
  const parsed = sourceStateSchema.safeParse(state.data);
  if (parsed.success) return parsed.data.splits;
  throw new SangamError(
    'SANGAM_INCOMPATIBLE_STATE',
    `The saved positions of the source "${sourceId}" are not in format ${SOURCE_FORMAT}. They may need a newer Sangam.`,
  );
}
