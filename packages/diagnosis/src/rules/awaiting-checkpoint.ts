import { counted, formatDuration } from '@sangam/base';
import { type Rule, warnIf } from '../rule.ts';
import { isKafka } from '../topology.ts';
import { named, sentences } from '../wording.ts';

/** A first row that takes longer than this makes a job look broken. */
const LONG_WAIT_MS = 30_000;

export const awaitingCheckpoint: Rule = {
  code: 'awaiting-checkpoint',
  whileRunning: true,
  *check({ operators, job, now }) {
    const since = Math.max(job.lastCheckpoint?.completedAt ?? 0, job.runningSince ?? 0);
    const dueInMs = job.pendingCheckpoint ? 0 : since + job.checkpointIntervalMs - now;
    for (const operator of operators) {
      const { node, uncommittedRows, recordsIn } = operator;
      if (uncommittedRows === 0) continue;
      yield {
        node,
        level: warnIf(uncommittedRows >= recordsIn && dueInMs > LONG_WAIT_MS),
        cause:
          `${named(node)} has ${counted(uncommittedRows, 'row')} waiting for a checkpoint, because an exactly-once sink ` +
          `shows its output only then. The next is ${dueInMs < 1000 ? 'due now' : `due in ${formatDuration(dueInMs)}`}.`,
        cure: sentences(
          `To see rows sooner, lower --checkpoint-interval, which is ${formatDuration(job.checkpointIntervalMs)} now.`,
          isKafka(operator) && "Or set delivery: 'at-least-once', if a repeated row after a failure does no harm.",
        ),
      };
    }
  },
};
