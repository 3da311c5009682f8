import { counted, SangamError } from '@sangam/base';
import {
  type JobStatus,
  MAX_SAMPLE_RECORDS,
  MAX_SAMPLE_WAIT_MS,
  type PeekOptions,
  peekOptionsSchema,
  type Sample,
} from '@sangam/protocol';
import type { JobHost } from './job-host.ts';

/** Samples what an operator of a running job gives, or says why that cannot be done. */
export function peek(job: JobHost, operator: string, options: PeekOptions, abandoned?: AbortSignal): Promise<Sample> {
  if (!peekOptionsSchema.safeParse(options).success) {
    throw new SangamError(
      'SANGAM_USAGE',
      `A sample holds from 1 to ${MAX_SAMPLE_RECORDS} records, and waits from 1 to ${MAX_SAMPLE_WAIT_MS} ms for them. ` +
        'A series is a positive whole number.',
    );
  }
  const status = job.status();
  const { nodes } = status.graph;
  const node = nodes.find(({ id }) => id === operator);
  if (node === undefined) {
    const ids = nodes.map(({ id }) => JSON.stringify(id)).join(', ');
    throw job.refusal(`has no operator ${JSON.stringify(operator)}. It has: ${ids}.`);
  }
  const { samples } = job;
  if (samples === undefined) throw job.refusal(`gives no records, because ${whyNotRunning(status)}.`);
  return samples.take(node.index, options, abandoned);
}

function whyNotRunning({ state, waitingForSlots, endedAt }: JobStatus): string {
  if (endedAt !== null) return `it has ended as ${state}`;
  if (waitingForSlots === null) return 'it is starting or stopping. Try again in a moment';
  const { outdated } = waitingForSlots;
  if (!outdated) return 'it waits for slots';
  return `it waits for slots. Workers of an earlier release get no job: upgrade the ${counted(outdated, 'worker')} that "sangam workers" marks`;
}
