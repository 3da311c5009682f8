import { formatDuration, maxOf } from '@sangam/base';
import { type Rule, warnIf } from '../rule.ts';
import { named } from '../wording.ts';

const RECENT_MS = 15_000;
const LONG_PAUSE_MS = 1000;
const LARGE_SHARE = 0.25;

export const quota: Rule = {
  code: 'quota',
  whileRunning: true,
  explains: ['backpressure', 'awaiting-checkpoint'],
  *check({ operators, job }) {
    const elapsedMs = maxOf(job.reports, (report) => report.elapsedMs);
    for (const { node, subtasks } of operators) {
      const recent = subtasks.flatMap(({ throttle, at }) =>
        throttle && at - throttle.until < RECENT_MS ? throttle : [],
      );
      if (recent.length === 0) continue;
      const [lastMs, totalMs] = [maxOf(recent, (it) => it.lastMs), maxOf(recent, (it) => it.totalMs)];
      const isSink = node.operation.kind === 'sink';
      yield {
        node,
        level: warnIf(lastMs >= LONG_PAUSE_MS || totalMs >= LARGE_SHARE * elapsedMs),
        cause:
          `A Kafka quota slows the ${isSink ? 'writing' : 'reading'} of ${named(node)}: brokers have asked it to pause for ` +
          `${formatDuration(totalMs)} in all, most recently for ${formatDuration(lastMs)}.`,
        cure:
          `Raise the ${isSink ? 'producer_byte_rate' : 'consumer_byte_rate'} or request_percentage of its user or clientId, ` +
          `or the throughput of the hosted cluster${isSink ? ', or set compression on the sink' : ''}. More slots will not help.`,
      };
    }
  },
};
