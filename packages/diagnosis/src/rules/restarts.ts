import { counted, formatDuration } from '@sangam/base';
import { hasEnded } from '@sangam/protocol';
import { type Rule, warnIf } from '../rule.ts';
import { oneLine } from '../wording.ts';

const RECENT_MS = 600_000;

export const restarts: Rule = {
  code: 'restarts',
  *check({ job, now }) {
    const last = job.failures.at(-1);
    if (!last || hasEnded(job.state)) return;
    const isDown = job.state !== 'running';
    if (!isDown && now - last.at > RECENT_MS) return;
    // A job that fails again and again is running for a moment each time.
    const isLooping = job.failures.filter(({ at }) => now - at < RECENT_MS).length > 1;
    const isStable = !isDown && (!isLooping || now - (job.runningSince ?? now) > job.checkpointIntervalMs + 10_000);
    const what = isDown ? 'is restarting' : `has restarted ${counted(job.restarts, 'time')}`;
    yield {
      level: warnIf(!isStable),
      cause: `The job ${what}. Its last failure was ${formatDuration(now - last.at)} ago: ${oneLine(last.message)}`,
      cure: isStable
        ? 'It went on from its last checkpoint. The figures here count from that restart.'
        : `It goes on from its last checkpoint once the cause is gone. For the details: sangam logs ${job.id}.`,
    };
  },
};
