import { SangamError } from '@sangam/base';
import { z } from 'zod';
import { readStored } from '../../stored-format.ts';

const VERSION = 1;
const MAX_HISTORY = 32;

/** A point in a log: how many chunks it has in all, and which job wrote the last of them. */
export const headSchema = z.object({ job: z.string(), chunks: z.int().min(0) });
export type Head = z.infer<typeof headSchema>;
export const EMPTY_HEAD: Head = { job: '', chunks: 0 };

const markerSchema = z.object({
  version: z.literal(VERSION),
  /** The only job whose writers may commit to the log. */
  owner: z.string(),
  /** Where each job's output ends, oldest first. The last is the log's head. */
  history: z.array(headSchema),
});

/** Says how much of a log is committed. It is written in the same transaction as the output. */
export type Marker = z.infer<typeof markerSchema>;

export function parseMarker(text: string | undefined, id: string): Marker | undefined {
  if (text === undefined) return undefined;
  let stored: unknown;
  try {
    stored = JSON.parse(text);
  } catch (cause) {
    throw new SangamError('SANGAM_DAMAGED_STATE', `The marker ${id} in Kafka is not JSON.`, { cause });
  }
  return readStored(markerSchema, VERSION, stored, `The marker ${id} in Kafka`);
}

export function headOf(marker: Marker | undefined): Head {
  return marker?.history.at(-1) ?? EMPTY_HEAD;
}

export function nextMarker(previous: Marker | undefined, owner: string, head: Head): Marker {
  const earlier = previous?.history.filter(({ job }) => job !== head.job) ?? [];
  return { version: VERSION, owner, history: head.chunks === 0 ? [] : [...earlier, head].slice(-MAX_HISTORY) };
}
