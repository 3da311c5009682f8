import { formatCount } from '@sangam/base';
import type { JobPage } from '../src/views.ts';
import { JobState } from './cluster.tsx';
import { ago, compact, perSecond, since } from './format.ts';
import { Graph } from './graph.tsx';
import { Checkpoints, Errors, Splits } from './job-tables.tsx';
import { Join } from './join.tsx';
import { Section, Stats } from './parts.tsx';
import { Plot } from './plot.tsx';

export function Job({ job }: { job: JobPage }) {
  const { now, lastCheckpoint, history } = job;
  const pace = (kind: 'source' | 'sink', rate: 'inPerSecond' | 'outPerSecond'): string | undefined => {
    const rates = job.operators.map((operator) => (operator.node.operation.kind === kind ? operator[rate] : 0));
    return job.state === 'running' ? perSecond(rates.reduce((sum, one) => sum + one)) : undefined;
  };
  const workers = new Set(job.slots.map(({ worker }) => worker)).size;
  const facts = [
    `parallelism ${job.parallelism}${workers > 1 ? ` on ${workers} workers` : ''}`,
    job.endedAt !== null && `ended ${ago(job.endedAt, now)}`,
    job.state === 'running' && `running for ${since(job.runningSince ?? now, now)}`,
    job.restarts > 0 && 'rows are counted from the last restart',
  ];
  return (
    <>
      <div class="heading">
        <h1>{job.name}</h1>
        <JobState job={job} />
        <span class="muted">
          <code>{job.id}</code> · {facts.filter(Boolean).join(' · ')}
        </span>
      </div>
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
      <Findings job={job} />
      <Section title="Graph" aside="Operators that are chained share one task, and so one load">
        <Graph job={job} />
      </Section>
      {job.operators
        .filter(({ isJoin }) => isJoin)
        .map((operator) => (
          <Join key={operator.node.index} job={job} operator={operator} />
        ))}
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
      <Splits job={job} />
      <Checkpoints job={job} />
      <Errors job={job} />
    </>
  );
}

function Findings({ job }: { job: JobPage }) {
  // The page as a whole shows the job's progress.
  const findings = job.findings.filter(({ code }) => code !== 'progress');
  return (
    <Section title="Findings" aside={findings.length === 0 ? 'None' : ''}>
      <ul class="findings">
        {findings.map(({ code, level, operator, cause, cure }, index) => (
          <li key={`${code} ${operator} ${index}`} class={`card ${level}`}>
            <span class="level">{level}</span>
            <div>
              <p>{cause}</p>
              {cure && <p class="cure">{cure}</p>}
            </div>
            <code>{code}</code>
          </li>
        ))}
      </ul>
    </Section>
  );
}
