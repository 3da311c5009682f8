import { counted } from '@sangam/base';
import { hasEnded } from '@sangam/protocol';
import type { Rule } from '../rule.ts';
import { sentences } from '../wording.ts';

export const tooFewSlots: Rule = {
  code: 'too-few-slots',
  explains: ['progress'],
  *check({ job }) {
    if (!job.waitingForSlots || hasEnded(job.state)) return;
    const { needed, free, workers, reserved, tooSmall, outdated } = job.waitingForSlots;
    const supply =
      workers === 0
        ? `no worker ${tooSmall || outdated ? 'can take it' : 'has registered'}`
        : `${free} ${free === 1 ? 'is' : 'are'} free on ${counted(workers, 'worker')}`;
    const kept = reserved ? ` Jobs that have lost their slots come first, and ${reserved} more are kept for them.` : '';
    yield {
      level: 'warning',
      cause: sentences(
        `The job waits for ${counted(needed, 'slot')}, and ${supply}.${kept}`,
        tooSmall !== undefined && `Its --state-memory does not fit the slots of ${counted(tooSmall, 'worker')}.`,
        outdated !== undefined && `An earlier release of Sangam runs on ${counted(outdated, 'worker')}.`,
      ),
      cure: sentences(
        tooSmall !== undefined && 'Deploy it with a lower --state-memory, or give workers more memory for each slot.',
        outdated !== undefined && 'Upgrade the workers.',
        `Start a worker: sangam worker --slots ${Math.max(1, needed - free)}.`,
        free > 0 && `Or make do with what is free: sangam rescale ${job.id} ${free}.`,
        workers > 0 && free === 0 && 'Or stop another job to free its slots.',
      ),
    };
  },
};
