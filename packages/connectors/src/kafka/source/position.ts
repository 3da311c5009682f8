import { z } from 'zod';
import type { Split } from '../../driver/source-driver.ts';
import { readStored } from '../../driver/stored-format.ts';

export const POSITION_VERSION = 2;

const positionSchema = z.object({
  /** Version 1 has none of the optional fields, which are then learned from the broker. */
  version: z.literal([1, POSITION_VERSION]).transform(() => POSITION_VERSION),
  topic: z.string(),
  partition: z.int().min(0),
  /** The next offset to read. */
  offset: z.int().min(0),
  /** The partition's end at the job's first start: where a bounded read stops, and the least that a load reads. */
  firstEnd: z.int().min(0),
  /** Of the topic that the offsets belong to, where brokers tell it. */
  topicId: z.string().exactOptional(),
  /** The leader epoch of the last batch that was fetched, by which a truncated log is noticed. */
  epoch: z.int().min(0).exactOptional(),
  /** How far the partition is known to have had committed records. */
  seenEnd: z.int().min(0).exactOptional(),
  /** The topic is gone and the split has ended. A later topic of that name gets splits of its own. */
  isDeleted: z.literal(true).exactOptional(),
});

export type Position = z.infer<typeof positionSchema>;

export function positionOf(split: Split): Position {
  return readStored(positionSchema, POSITION_VERSION, split.position, `The position of ${split.id}`);
}
