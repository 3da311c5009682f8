import { formatBytes, formatSetting } from '@sangam/base';
import type { JobPage, SettingsPage } from '../src/views.ts';
import { dateTime } from './format.ts';
import { Empty, Pairs, Section } from './parts.tsx';
import { usePolled } from './polling.ts';

export function Settings({ job }: { job: JobPage }) {
  const { data } = usePolled<SettingsPage>(`api/jobs/${job.id}/settings`);
  if (data === undefined) return <Empty>Loading…</Empty>;
  const { params, hasFullAccess, savepointSchedule: schedule } = data;
  const { lastDeploy } = job;
  const flags = {
    '--parallelism': job.parallelism,
    '--max-parallelism': data.keyGroups,
    '--checkpoint-interval': formatSetting(job.checkpointIntervalMs),
    '--state-memory': formatBytes(data.stateMemoryBytes),
    '--outage-timeout': formatSetting(data.outageTimeoutMs),
    '--savepoint-every': schedule ? formatSetting(schedule.everyMs) : 'off',
    ...(schedule && { '--savepoint-to': schedule.to, '--savepoint-keep': schedule.keep }),
  };
  const origin = {
    Submitted: `${dateTime(job.submittedAt)} UTC`,
    'Working directory': data.workingDirectory,
    ...(lastDeploy && { 'Last deploy': `${dateTime(lastDeploy.at)} UTC` }),
    ...(lastDeploy?.error && { 'It failed': lastDeploy.error }),
  };
  const pairsOf = (values: Record<string, string | number>) =>
    Object.entries(values).map(([name, value]) => ({ name, value: String(value) }));
  return (
    <>
      <Section
        title="Params"
        aside={
          hasFullAccess ? 'What looks like a credential is hidden' : 'The read-only token does not show their values'
        }
      >
        {params.length > 0 ? <Pairs pairs={params} /> : <Empty>The job has no params.</Empty>}
      </Section>
      <Section title="Flags">
        <Pairs pairs={pairsOf(flags)} />
      </Section>
      <Section title="Origin">
        <Pairs pairs={pairsOf(origin)} />
      </Section>
    </>
  );
}
