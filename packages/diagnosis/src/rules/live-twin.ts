import type { Rule } from '../rule.ts';

export const liveTwin: Rule = {
  code: 'live-twin',
  *check({ job: { twins = [] } }) {
    if (twins.length === 0) return;
    yield {
      level: 'warning',
      cause: `Another job of this name has not ended: ${twins.join(', ')}. If they do the same work, every row comes out twice.`,
      cure: 'Cancel all but one, and start or change the job with sangam deploy, which a pipeline may repeat.',
    };
  },
};
