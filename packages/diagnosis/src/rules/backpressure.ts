import { counted, formatPercent, maxOf, outOfRange, sumOf } from '@sangam/base';
import type { Vertex } from '@sangam/plan';
import type { JobStatus } from '@sangam/protocol';
import type { TaskLoad } from '../activity.ts';
import type { OperatorFigures } from '../figures.ts';
import { type Evidence, type Observation, type Rule, warnIf } from '../rule.ts';
import { sourcesOf } from '../topology.ts';
import { allNamed, sentences } from '../wording.ts';

const MOSTLY = 0.5;
const SATURATED = 0.9;
/** Before this, shares of time tell mostly of starting up. */
const SETTLED_MS = 3000;
/** Before this, a backlog that shrinks cannot be told from one that does not. */
const TREND_MS = 10_000;

export const backpressure: Rule = {
  code: 'backpressure',
  whileRunning: true,
  *check(evidence) {
    if (ageMs(evidence.job) < SETTLED_MS) return;
    for (const vertex of evidence.job.plan.vertices) yield* checkVertex(evidence, vertex);
  },
};

function* checkVertex({ job, operators, activity }: Evidence, vertex: Vertex): Iterable<Observation> {
  const most = (vertices: readonly number[], share: Exclude<keyof TaskLoad, 'vertex' | 'subtask'>): number =>
    maxOf(activity.loads, (load) => (vertices.includes(load.vertex) ? load[share] : 0));
  const chain = vertex.nodes.map((index) => operators[index] ?? outOfRange());
  const head = chain[0] ?? outOfRange();
  const sources = head.node.inputs.length === 0 ? [head] : sourcesOf(operators, head.node.inputs);
  const lag = sumOf(sources, (source) => source.lag ?? 0);
  const lagPerSecond = sumOf(sources, ({ node }) => (activity.rates[node.index] ?? outOfRange()).lag);
  const backlog = lag > 0 && `The backlog is ${counted(lag, 'record')}${lagPerSecond > 0 ? ' and growing' : ''}.`;

  const sinks = chain.filter(({ node }) => node.operation.kind === 'sink');
  const sinkBlocked = most([vertex.index], 'sinkBlocked');
  // Something always limits a job that works through a file or a backlog, and that is no fault.
  const isBounded = sources.every(({ node: { operation } }) => 'bounded' in operation && operation.bounded);
  const fallsBehind = !isBounded && lagPerSecond >= 0 && ageMs(job) >= TREND_MS;
  if (sinks[0] && sinkBlocked >= MOSTLY) {
    yield {
      node: sinks[0].node,
      level: warnIf(sinkBlocked >= SATURATED || fallsBehind),
      cause: sentences(
        `The sink ${allNamed(sinks)} causes backpressure: its task waits for it ${formatPercent(sinkBlocked)} of the time, ` +
          `which slows the reading of ${allNamed(sources)}.`,
        backlog,
      ),
      cure: 'Check the system that it writes to. If that can take more writers, raise the parallelism.',
    };
    return;
  }

  const feeders = job.plan.edges.filter(({ toVertex }) => toVertex === vertex.index).map((edge) => edge.fromVertex);
  const [busy, feedersBlocked] = [most([vertex.index], 'busy'), most(feeders, 'blocked')];
  const isLimit = feeders.length > 0 ? feedersBlocked >= MOSTLY && busy >= MOSTLY : busy >= SATURATED && head.lag !== 0;
  if (!isLimit || most([vertex.index], 'blocked') >= MOSTLY) return;
  const workers = chain.length > sinks.length ? chain.filter((operator) => !sinks.includes(operator)) : chain;
  const hotShare = hottestShare(head);
  yield {
    node: head.node,
    level: warnIf(fallsBehind && (feeders.length > 0 || lag > 0)),
    cause: sentences(
      `The task that runs ${allNamed(workers)} causes backpressure: it is busy ${formatPercent(busy)} of the time` +
        `${feeders.length > 0 ? `, and its input waits for it ${formatPercent(feedersBlocked)} of the time` : ''}.`,
      backlog,
    ),
    cure:
      hotShare === null
        ? `Make its functions cheaper, or give it more cores: sangam rescale ${job.id} ${job.parallelism * 2}.`
        : `One subtask gets ${formatPercent(hotShare)} of its records, so more slots will not help. Choose a key with more ` +
          'distinct values, or make its functions cheaper.',
  };
}

function ageMs({ reports }: JobStatus): number {
  return maxOf(reports, ({ elapsedMs }) => elapsedMs);
}

/** The share of a keyed operator's records that one subtask gets, where that is far more than is fair. */
function hottestShare({ node, subtasks, recordsIn }: OperatorFigures): number | null {
  if (node.inputs[0]?.partitioning !== 'hash' || subtasks.length < 2) return null;
  const share = maxOf(subtasks, (subtask) => subtask.recordsIn) / recordsIn;
  return share >= Math.min(0.85, 3 / subtasks.length) ? share : null;
}
