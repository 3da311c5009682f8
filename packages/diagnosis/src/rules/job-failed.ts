import type { Rule } from '../rule.ts';
import { oneLine } from '../wording.ts';

export const jobFailed: Rule = {
  code: 'job-failed',
  explains: ['progress', 'bad-records', 'all-dropped'],
  *check({ job }) {
    if (job.state !== 'failed') return;
    const resume = job.lastCheckpoint ? ` with --from ${job.lastCheckpoint.location} to go on where it was` : '';
    yield {
      level: 'warning',
      cause: `The job has failed: ${oneLine(job.failures.at(-1)?.message ?? 'no reason was recorded.')}`,
      cure: `Mend the cause, then start the job again${resume}. On a cluster, sangam resume ${job.id} or sangam deploy does that.`,
    };
  },
};
