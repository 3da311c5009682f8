import {
  type FromWorker,
  fromSlotSchema,
  type JobStatus,
  jobStatusSchema,
  registrationSchema,
  type Submission,
  submissionSchema,
  type ToWorker,
  toSlotSchema,
} from '@sangam/protocol';
import type { sangam } from './generated/messages.js';

export function encodeSubmission({ graph, params, ...rest }: Submission): sangam.v1.SubmitRequest.$Properties {
  const pairs = Object.entries(params).map(([name, value]) => ({ name, value }));
  return { ...rest, graphJson: JSON.stringify(graph), params: pairs };
}

export function decodeSubmission(request: sangam.v1.SubmitRequest.$Properties): Submission {
  const { bundle, sourceMap, workingDirectory, parallelism, keyGroups, from } = request;
  const { checkpointIntervalMs, stateMemoryBytes, allowDroppedState, allowReplay } = request;
  return submissionSchema.parse({
    bundle,
    sourceMap,
    workingDirectory,
    parallelism,
    keyGroups,
    from,
    checkpointIntervalMs,
    stateMemoryBytes,
    allowDroppedState,
    allowReplay,
    outageTimeoutMs: request.outageTimeoutMs ?? undefined,
    savepointSchedule: request.savepointSchedule ?? undefined,
    externals: request.externals?.length ? request.externals : undefined,
    isParallelismOmitted: request.isParallelismOmitted || undefined,
    graph: JSON.parse(request.graphJson ?? ''),
    params: Object.fromEntries((request.params ?? []).map(({ name, value }) => [name, value])),
  });
}

export function encodeJob(job: JobStatus): sangam.v1.JobReply.$Properties {
  return { statusJson: JSON.stringify(job) };
}

export function decodeJob({ statusJson }: sangam.v1.JobReply): JobStatus {
  return jobStatusSchema.parse(JSON.parse(statusJson));
}

export function encodeFromWorker(message: FromWorker): sangam.v1.FromWorker.$Properties {
  if (message.type === 'slot') return { slot: { slot: message.slot, messageJson: JSON.stringify(message.message) } };
  return message.type === 'register' ? { register: message.registration } : { leaving: {} };
}

export function decodeFromWorker({ register, leaving, slot }: sangam.v1.FromWorker): FromWorker {
  if (slot) return { type: 'slot', slot: slot.slot, message: fromSlotSchema.parse(JSON.parse(slot.messageJson)) };
  return leaving ? { type: 'leaving' } : { type: 'register', registration: registrationSchema.parse(register) };
}

export function encodeToWorker(message: ToWorker): sangam.v1.ToWorker.$Properties {
  if (message.type === 'slot') return { slot: { slot: message.slot, messageJson: JSON.stringify(message.message) } };
  return message.type === 'refused' ? { refused: message.reason } : { registered: {} };
}

export function decodeToWorker({ registered, refused, slot }: sangam.v1.ToWorker): ToWorker {
  if (slot) return { type: 'slot', slot: slot.slot, message: toSlotSchema.parse(JSON.parse(slot.messageJson)) };
  return registered ? { type: 'registered' } : { type: 'refused', reason: refused ?? 'No reason was given.' };
}
