import { formatDuration } from '@sangam/base';
import type { Rule } from '../rule.ts';
import { sentences } from '../wording.ts';

const LEAST_PATIENCE_MS = 15_000;

export const checkpointStuck: Rule = {
  code: 'checkpoint-stuck',
  whileRunning: true,
  explains: ['awaiting-checkpoint'],
  *check({ job: { pendingCheckpoint, lastCheckpoint }, now }) {
    if (!pendingCheckpoint) return;
    const takenMs = now - pendingCheckpoint.startedAt;
    if (takenMs < Math.max(LEAST_PATIENCE_MS, 3 * (lastCheckpoint?.durationMs ?? 0))) return;
    yield {
      level: 'warning',
      cause: sentences(
        `Checkpoint ${pendingCheckpoint.id} has been under way for ${formatDuration(takenMs)}.`,
        lastCheckpoint ? `The one before took ${formatDuration(lastCheckpoint.durationMs)}.` : undefined,
        'Exactly-once sinks show nothing new until it completes.',
      ),
      cure:
        'A checkpoint queues behind the records in flight, so relieve any backpressure first. ' +
        'If there is none, check that the workers can write to the checkpoint storage.',
    };
  },
};
