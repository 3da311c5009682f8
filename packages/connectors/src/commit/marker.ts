import { SangamError } from '@sangam/base';
import { z } from 'zod';
import { readStored } from '../driver/stored-format.ts';
import type { Dialect } from './commit-context.ts';

const VERSION = 1;
const MAX_HISTORY = 32;

/** A point in a log: how many chunks it has in all, and which job wrote the last of them. */
export const logPositionSchema = z.object({ job: z.string(), chunks: z.int().min(0) });
export type LogPosition = z.infer<typeof logPositionSchema>;
export const LOG_START: LogPosition = { job: '', chunks: 0 };

const markerSchema = z.object({
  version: z.literal(VERSION),
  /** The only job whose writers may commit to the log. */
  owner: z.string(),
  /** Where each job's output ends, oldest first. The last is the log's end. */
  history: z.array(logPositionSchema),
});

/** Says how much of a log is committed. It is written in the same transaction as the output. */
export type Marker = z.infer<typeof markerSchema>;

export function parseMarker(text: string | undefined, id: string, { systemName }: Dialect): Marker | undefined {
  if (text === undefined) return undefined;
  const what = `The marker ${id} in ${systemName}`;
  let stored: unknown;
  try {
    stored = JSON.parse(text);
  } catch (cause) {
    throw new SangamError('SANGAM_DAMAGED_STATE', `${what} is not JSON.`, { cause });
  }
  return readStored(markerSchema, VERSION, stored, what);
}

export function endOf(marker: Marker | undefined): LogPosition {
  return marker?.history.at(-1) ?? LOG_START;
}

export function nextMarker(previous: Marker | undefined, owner: string, end: LogPosition): Marker {
  const earlier = previous?.history.filter(({ job }) => job !== end.job) ?? [];
  return { version: VERSION, owner, history: end.chunks === 0 ? [] : [...earlier, end].slice(-MAX_HISTORY) };
}
