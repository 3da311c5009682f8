import { counted, formatCount, formatDuration, maxOf, outOfRange, sumOf } from '@sangam/base';
import type { OperatorReport } from '@sangam/protocol';
import type { OperatorFigures } from '../figures.ts';
import { type Evidence, type Rule, warnIf } from '../rule.ts';
import { sourcesOf } from '../topology.ts';
import { named, oneLine, sentences } from '../wording.ts';

type Calls = NonNullable<OperatorReport['calls']>;

const MOSTLY = 0.5;
const LARGE_SHARE = 0.1;
/** Before this, shares of time tell mostly of starting up. */
const SETTLED_MS = 3000;
/** Before this, a backlog that shrinks cannot be told from one that does not. */
const TREND_MS = 10_000;
const LONG_CALL_MS = 5000;
/** What follows for the operators behind one that gives nothing. */
const SILENCE = ['empty-input', 'watermark-held', 'inputs-silent', 'not-due', 'awaiting-checkpoint'];

function callsOf({ subtasks }: OperatorFigures): Calls[] {
  return subtasks.flatMap(({ calls }) => calls ?? []);
}

export const failingCalls: Rule = {
  code: 'failing-calls',
  *check({ operators }) {
    for (const operator of operators) {
      const calls = callsOf(operator);
      const total = (count: 'succeeded' | 'failed' | 'timedOut' | 'replaced'): number =>
        sumOf(calls, (it) => it[count]);
      const [failed, timedOut, replaced] = [total('failed'), total('timedOut'), total('replaced')];
      const lastError = calls.find((it) => it.lastError !== null)?.lastError;
      if (lastError == null) continue;
      const tries = failed + total('succeeded');
      yield {
        node: operator.node,
        level: warnIf(replaced > 0 || failed >= LARGE_SHARE * tries),
        cause: sentences(
          `In ${named(operator.node)}, ${formatCount(failed)} of ${counted(tries, 'call')} failed` +
            `${timedOut > 0 ? `, ${formatCount(timedOut)} by timing out` : ''}.`,
          replaced > 0 && `onError stood in for ${counted(replaced, 'record')}.`,
          `The latest error: ${oneLine(lastError).replace(/[.!?]?$/, '.')}`,
        ),
        cure:
          timedOut >= MOSTLY * failed
            ? 'Raise timeout if the service needs that long, or lower concurrency if it is overloaded.'
            : 'Check the service that it calls. If its faults pass, raise retries; if it refuses so many calls, lower concurrency.',
      };
    }
  },
};

export const slowCalls: Rule = {
  code: 'slow-calls',
  whileRunning: true,
  explains: SILENCE,
  *check(evidence) {
    const { job, operators, activity } = evidence;
    const ageMs = maxOf(job.reports, ({ elapsedMs }) => elapsedMs);
    for (const operator of operators) {
      const { node, bufferedRows } = operator;
      const calls = callsOf(operator);
      const [first] = calls;
      if (first === undefined || ageMs < SETTLED_MS) continue;
      const succeeded = sumOf(calls, (it) => it.succeeded);
      const meanMs = succeeded === 0 ? 0 : sumOf(calls, (it) => it.succeededMs) / succeeded;
      const oldestMs = maxOf(calls, (it) => it.oldestMs);
      const waiting = `It holds ${counted(bufferedRows, 'record')}.`;
      if (oldestMs >= Math.max(LONG_CALL_MS, 3 * meanMs)) {
        yield {
          node,
          level: 'warning',
          cause: `A call of ${named(node)} has been under way for ${formatDuration(oldestMs)}, and later results wait for it. ${waiting}`,
          cure: 'Check the service that it calls. To give up sooner, lower timeout and retries, and set onError.',
        };
      } else if (succeeded > 0 && isLimit(evidence, operator)) {
        const sources = sourcesOf(operators, node.inputs);
        const isBounded = sources.every(({ node: { operation } }) => 'bounded' in operation && operation.bounded);
        const lagPerSecond = sumOf(sources, ({ node }) => (activity.rates[node.index] ?? outOfRange()).lag);
        yield {
          node,
          level: warnIf(!isBounded && lagPerSecond >= 0 && ageMs >= TREND_MS),
          cause:
            `The job waits for the calls of ${named(node)}: they take ${formatDuration(meanMs)} on average, and each ` +
            `subtask makes ${formatCount(first.concurrency)} at a time. ${waiting}`,
          cure: `If the service can take more, set concurrency: ${4 * first.concurrency}. Otherwise cache its answers, or read its data as a table.`,
        };
      }
    }
  },
};

/** Whether records wait for their call to start, in a task that has little else to wait for or to do. */
function isLimit({ job, activity }: Evidence, { node, subtasks }: OperatorFigures): boolean {
  const vertex = job.plan.vertices.find(({ nodes }) => nodes.includes(node.index))?.index;
  const isOccupied = activity.loads.some(
    (load) => load.vertex === vertex && load.busy + load.blocked + load.sinkBlocked >= MOSTLY,
  );
  const hasQueue = subtasks.some(
    ({ calls, state }) => (state?.inputs[0]?.bufferedRows ?? 0) > 2 * (calls?.concurrency ?? 0),
  );
  return hasQueue && !isOccupied;
}
