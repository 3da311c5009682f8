import { counted, formatDuration, maxOf, minOf } from '@sangam/base';
import { traitsOf } from '@sangam/operators';
import { describeWait, QUIET_MS, type TimedSplit, waitsOf } from '../event-time.ts';
import { type Rule, warnIf } from '../rule.ts';
import { inputAt, timeSettersOf } from '../topology.ts';
import { allNamed, instant, list, sentences } from '../wording.ts';

/** A split that has had records may just be slow. */
const SLOW_SPLIT_MS = 15_000;
/** Where no result waits, the only harm is that state grows. */
const STATE_GROWS_MS = 300_000;

export const watermarkHeld: Rule = {
  code: 'watermark-held',
  whileRunning: true,
  explains: ['inputs-silent', 'not-due'],
  *check(evidence) {
    for (const wait of waitsOf(evidence)) {
      const { operator, splits, reached, dueAt, releases } = wait;
      const watermarkOf = ({ watermark }: TimedSplit): number => watermark;
      const lively = splits.filter(({ quiet, idle }) => !quiet && !idle);
      // Where the watermark would be if the quiet splits were idle.
      const freed = lively.length > 0 ? minOf(lively, watermarkOf) : Math.max(maxOf(splits, watermarkOf), reached);
      const holders = splits
        .filter(({ quiet, idle, watermark }) => quiet && !idle && watermark < dueAt)
        .filter(({ options }) => options.outOfOrdernessMs !== null)
        .sort((a, b) => a.watermark - b.watermark || b.stillMs - a.stillMs);
      const [first, ...others] = holders;
      if (!first || freed < dueAt) continue;

      const isEmpty = first.watermark === -Infinity;
      const patienceMs = releases === 'results' ? (isEmpty ? QUIET_MS : SLOW_SPLIT_MS) : STATE_GROWS_MS;
      const lacking = splits.filter(({ options, quiet }) => quiet && options.idleAfterMs === null);
      const idleAfterMs = maxOf(holders, ({ options }) => options.idleAfterMs ?? Infinity);
      const isOverdue = first.stillMs > idleAfterMs + QUIET_MS;
      const rights = timeSettersOf(evidence.operators, inputAt(operator.node, 1)).map(({ node }) => node);
      yield {
        node: operator.node,
        level: warnIf(first.stillMs >= patienceMs && (idleAfterMs === Infinity || isOverdue)),
        cause: sentences(
          `The watermark is held by ${first.name}, which has had no ${isEmpty ? '' : 'newer '}record since ` +
            `${instant(Math.floor(first.stillSince / 1000) * 1000)} (${formatDuration(first.stillMs)} ago).`,
          others.length > 0 && `The same goes for ${list(others.map(({ name }) => name))}.`,
          describeWait(wait),
          `The rest of the input has reached ${instant(freed + 1)}, with ${counted(operator.bufferedRows, 'row')} buffered.`,
        ),
        cure: sentences(
          idleAfterMs === Infinity
            ? `Set idleAfter (such as idleAfter: '10s') on ${allNamed(lacking)}, so that a split with nothing to read ` +
                'stops counting.'
            : isOverdue
              ? 'idleAfter does not apply, because records still come. Check that the timestamp function gives rising times.'
              : `It stops counting after ${formatDuration(idleAfterMs)} of silence. To wait less, lower idleAfter.`,
          holders.some(({ node }) => rights.includes(node)) && traitsOf(operator.node.operation)?.withoutRightTime,
        ),
      };
    }
  },
};
