import { formatCount } from '@sangam/base';
import type { ClusterPage, JobRow } from '../src/views.ts';
import { ago } from './format.ts';
import { Badge, Section, Stats, Table } from './parts.tsx';
import { jobLink } from './routes.ts';

export function Cluster({ now, jobs, workers }: ClusterPage) {
  const total = (field: 'slots' | 'freeSlots'): number => workers.reduce((sum, worker) => sum + worker[field], 0);
  const active = jobs.filter(({ endedAt }) => endedAt === null);
  const troubled = active.filter(({ warnings }) => warnings > 0).length;
  const order = (a: JobRow, b: JobRow): number =>
    Number(a.endedAt !== null) - Number(b.endedAt !== null) || b.submittedAt - a.submittedAt;
  return (
    <>
      <Stats
        stats={[
          { label: 'Active jobs', value: formatCount(active.length) },
          { label: 'With warnings', value: formatCount(troubled), isBad: troubled > 0 },
          { label: 'Workers', value: formatCount(workers.length) },
          { label: 'Free slots', value: formatCount(total('freeSlots')), detail: `of ${formatCount(total('slots'))}` },
        ]}
      />
      <Section title="Jobs">
        <Table
          rows={jobs.toSorted(order)}
          keyOf={(job) => job.id}
          empty={
            <>
              No job has been submitted. Submit one with <code>sangam submit job.ts</code>.
            </>
          }
          columns={[
            { title: 'Name', cell: (job) => <a href={jobLink(job.id)}>{job.name}</a> },
            { title: 'State', cell: (job) => <JobState job={job} /> },
            { title: 'Id', cell: (job) => <code>{job.id}</code> },
            { title: 'Slots', isNumber: true, cell: (job) => job.parallelism },
            { title: 'Rows in', isNumber: true, cell: (job) => formatCount(job.rowsIn) },
            { title: 'Rows out', isNumber: true, cell: (job) => formatCount(job.rowsOut) },
            { title: 'Restarts', isNumber: true, cell: (job) => job.restarts },
            { title: 'Submitted', isNumber: true, cell: (job) => ago(job.submittedAt, now) },
          ]}
        />
      </Section>
      <Section title="Workers">
        <Table
          rows={workers}
          keyOf={(worker) => worker.id}
          empty={
            <>
              No worker has registered. Start one with <code>sangam worker</code>.
            </>
          }
          columns={[
            { title: 'Id', cell: (worker) => <code>{worker.id}</code> },
            { title: 'Host', cell: (worker) => worker.host },
            {
              title: 'Slots in use',
              isNumber: true,
              cell: ({ slots, freeSlots }) => `${slots - freeSlots} of ${slots}`,
            },
            { title: 'Registered', isNumber: true, cell: (worker) => ago(worker.registeredAt, now) },
          ]}
        />
      </Section>
    </>
  );
}

export function JobState({ job: { state, warnings } }: { job: JobRow }) {
  return (
    <>
      <Badge kind={state}>{state}</Badge>{' '}
      {warnings > 0 && <Badge kind="warning">{warnings === 1 ? '1 warning' : `${warnings} warnings`}</Badge>}
    </>
  );
}
