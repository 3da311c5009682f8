import { formatCount, sumOf } from '@sangam/base';
import type { JobPage } from '../src/views.ts';
import { Findings } from './findings.tsx';
import { ago, compact, perSecond } from './format.ts';
import { Graph } from './graph/graph.tsx';
import { Errors, Splits } from './job-tables.tsx';
import { Section, Stats } from './parts.tsx';
import { Plot } from './plot.tsx';
import { operatorLink } from './routes.ts';
import { StatePanel } from './state-panel.tsx';

/** The others are on their operators' pages. */
const MAX_PANELS = 8;

export function Overview({ job }: { job: JobPage }) {
  const { now, lastCheckpoint, history, operators } = job;
  const pace = (kind: 'source' | 'sink', rate: 'inPerSecond' | 'outPerSecond'): string | undefined => {
    const total = sumOf(operators, (operator) => (operator.node.operation.kind === kind ? operator[rate] : 0));
    return job.state === 'running' ? perSecond(total) : undefined;
  };
  const panels = operators.flatMap((operator) => (operator.contents ? { operator, contents: operator.contents } : []));
  return (
    <>
      <Stats
        stats={[
          { label: 'Rows in', value: formatCount(job.rowsIn), detail: pace('source', 'outPerSecond') },
          { label: 'Rows out', value: formatCount(job.rowsOut), detail: pace('sink', 'inPerSecond') },
          { label: 'Late', value: formatCount(job.late), isBad: job.late > 0 },
          { label: 'Bad', value: formatCount(job.bad), isBad: job.bad > 0 },
          { label: 'Restarts', value: formatCount(job.restarts), isBad: job.restarts > 0 },
          { label: 'Last checkpoint', value: lastCheckpoint ? ago(lastCheckpoint.completedAt, now) : 'none yet' },
        ]}
      />
      <Findings findings={job.findings} job={job.id} />
      <Graph job={job} />
      {panels.slice(0, MAX_PANELS).map((panel) => (
        <StatePanel key={panel.operator.node.id} job={job} {...panel} />
      ))}
      {panels.length > MAX_PANELS && (
        <p class="neighbours">
          <span class="muted">More operators with state</span>
          {panels.slice(MAX_PANELS).map(({ operator: { node } }) => (
            <a key={node.id} href={operatorLink(job.id, node.id)}>
              {node.id}
            </a>
          ))}
        </p>
      )}
      <Section title="Throughput">
        <div class="plots">
          {(['inPerSecond', 'outPerSecond'] as const).map((rate) => (
            <Plot
              key={rate}
              title={rate === 'inPerSecond' ? 'Rows in, per second' : 'Rows out, per second'}
              times={history.map(({ at }) => at)}
              lines={[{ name: 'all', tone: 'both', values: history.map((point) => point[rate]) }]}
              format={compact}
            />
          ))}
        </div>
      </Section>
      <Splits job={job} operators={operators} />
      <Errors job={job} />
    </>
  );
}
