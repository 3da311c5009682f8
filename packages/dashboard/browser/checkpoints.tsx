import { formatBytes, formatDuration, formatSetting } from '@sangam/base';
import type { JobPage } from '../src/views.ts';
import { ago, dateTime, since } from './format.ts';
import { Pairs, Section, Stats, Table } from './parts.tsx';

export function Checkpoints({ job }: { job: JobPage }) {
  const { checkpoints, lastCheckpoint: last, pendingCheckpoint: pending, lastScheduledSavepoint: savepoint, now } = job;
  const hasState = job.state !== 'finished' && job.state !== 'cancelled';
  const locations = [
    ...(last && hasState ? [{ name: 'Latest checkpoint', value: last.location }] : []),
    ...(savepoint ? [{ name: `Scheduled savepoint, ${ago(savepoint.at, now)}`, value: savepoint.location }] : []),
  ];
  return (
    <>
      <Stats
        stats={[
          { label: 'Last completed', value: last ? ago(last.completedAt, now) : 'none yet' },
          { label: 'Interval', value: formatSetting(job.checkpointIntervalMs) },
          { label: 'Size', value: last ? formatBytes(last.totalBytes) : '–' },
          {
            label: 'Under way',
            value: pending ? since(pending.startedAt, now) : 'none',
            detail: pending ? `checkpoint ${pending.id}` : undefined,
          },
        ]}
      />
      <Section title="Checkpoints" aside="New is what the checkpoint before it did not have">
        <Table
          rows={checkpoints.toReversed()}
          keyOf={({ id }) => id}
          empty="No checkpoint has completed."
          columns={[
            { title: 'Id', cell: ({ id }) => id },
            { title: 'Took', isNumber: true, cell: ({ durationMs }) => formatDuration(durationMs) },
            { title: 'Size', isNumber: true, cell: ({ totalBytes }) => formatBytes(totalBytes) },
            { title: 'New', isNumber: true, cell: ({ newBytes }) => formatBytes(newBytes) },
            {
              title: 'Completed',
              isNumber: true,
              cell: ({ completedAt }) => <span title={`${dateTime(completedAt)} UTC`}>{ago(completedAt, now)}</span>,
            },
          ]}
        />
      </Section>
      {locations.length > 0 && (
        <Section title="Locations">
          <Pairs pairs={locations} />
        </Section>
      )}
    </>
  );
}
