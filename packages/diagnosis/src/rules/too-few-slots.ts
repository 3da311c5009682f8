import { counted } from '@sangam/base';
import { hasEnded } from '@sangam/protocol';
import type { Rule } from '../rule.ts';
import { sentences } from '../wording.ts';

export const tooFewSlots: Rule = {
  code: 'too-few-slots',
  explains: ['progress'],
  *check({ job }) {
    if (!job.waitingForSlots || hasEnded(job.state)) return;
    const { needed, free, workers, reserved } = job.waitingForSlots;
    const supply =
      workers === 0
        ? 'no worker has registered'
        : `${free} ${free === 1 ? 'is' : 'are'} free on ${counted(workers, 'worker')}`;
    const kept = reserved ? ` Jobs that have lost their slots come first, and ${reserved} more are kept for them.` : '';
    yield {
      level: 'warning',
      cause: `The job waits for ${counted(needed, 'slot')}, and ${supply}.${kept}`,
      cure: sentences(
        `Start a worker: sangam worker --slots ${Math.max(1, needed - free)}.`,
        free > 0 && `Or make do with what is free: sangam rescale ${job.id} ${free}.`,
        workers > 0 && free === 0 && 'Or stop another job to free its slots.',
      ),
    };
  },
};
