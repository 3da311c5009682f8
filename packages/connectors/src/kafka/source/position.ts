import { z } from 'zod';
import type { Split } from '../../driver/source-driver.ts';
import { readStored } from '../../driver/stored-format.ts';

export const POSITION_VERSION = 1;

const positionSchema = z.object({
  version: z.literal(POSITION_VERSION),
  topic: z.string(),
  partition: z.int().min(0),
  /** The next offset to read. */
  offset: z.int().min(0),
  /** The partition's end at the job's first start: where a bounded read stops and a broadcast counts as loaded. */
  firstEnd: z.int().min(0),
});

export type Position = z.infer<typeof positionSchema>;

export function positionOf(split: Split): Position {
  return readStored(positionSchema, POSITION_VERSION, split.position, `The position of ${split.id}`);
}
