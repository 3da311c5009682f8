import type { JobPage } from '../src/views.ts';
import { Checkpoints } from './checkpoints.tsx';
import { JobState } from './cluster.tsx';
import { ago, since } from './format.ts';
import { Log } from './log.tsx';
import { Operator } from './operator.tsx';
import { Overview } from './overview.tsx';
import { Badge } from './parts.tsx';
import { type JobRoute, jobLink, TABS } from './routes.ts';
import { Settings } from './settings.tsx';

const VIEWS = { overview: Overview, checkpoints: Checkpoints, log: Log, settings: Settings };
const TITLES = { overview: 'Overview', checkpoints: 'Checkpoints', log: 'Log', settings: 'Settings' };

export function Job({ job, route: { tab, operator } }: { job: JobPage; route: JobRoute }) {
  const { now } = job;
  const workers = new Set(job.slots.map(({ worker }) => worker)).size;
  const facts = [
    `parallelism ${job.parallelism}${workers > 1 ? ` on ${workers} workers` : ''}`,
    job.endedAt !== null && `ended ${ago(job.endedAt, now)}`,
    job.state === 'running' && `running for ${since(job.runningSince ?? now, now)}`,
    job.restarts > 0 && 'rows are counted from the last restart',
  ];
  const View = VIEWS[tab];
  return (
    <>
      <div>
        <div class="heading">
          <h1>{job.name}</h1>
          <JobState job={job} />
          {job.isDeploying && <Badge kind="pending">deploying</Badge>}
          <span class="muted">
            <code>{job.id}</code> · {facts.filter(Boolean).join(' · ')}
          </span>
        </div>
        <nav class="tabs" aria-label="Job">
          {TABS.map((name) => (
            <a key={name} href={jobLink(job.id, name)} aria-current={name === tab && operator === null && 'page'}>
              {TITLES[name]}
            </a>
          ))}
        </nav>
      </div>
      {operator === null ? <View job={job} /> : <Operator job={job} id={operator} />}
    </>
  );
}
