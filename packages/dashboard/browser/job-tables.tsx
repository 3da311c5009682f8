import { formatCount, formatPercent } from '@sangam/base';
import type { OperatorRow } from '../src/operator-views.ts';
import type { JobPage } from '../src/views.ts';
import { ago, dateTime, watermark } from './format.ts';
import { Badge, Empty, Section, Table } from './parts.tsx';
import { operatorLink } from './routes.ts';

const MAX_SPLITS = 100;

type Split = OperatorRow['splits'][number];

export function Splits({
  job: { id: job, now, state },
  operators,
}: {
  job: JobPage;
  operators: readonly OperatorRow[];
}) {
  const all = operators.flatMap(({ node, splits }) =>
    splits.toSorted((a, b) => a.id.localeCompare(b.id, 'en', { numeric: true })).map((split) => ({ ...split, node })),
  );
  const rank = (split: Split): number =>
    split.status === 'ended' ? Number.MAX_VALUE : (split.watermark ?? -Number.MAX_VALUE);
  const isCut = all.length > MAX_SPLITS;
  const rows = isCut ? all.toSorted((a, b) => rank(a) - rank(b)).slice(0, MAX_SPLITS) : all;
  return (
    <Section title="Splits" aside={isCut ? `The ${MAX_SPLITS} furthest behind, of ${formatCount(all.length)}` : ''}>
      <Table
        rows={rows}
        keyOf={({ node, id }) => `${node.index} ${id}`}
        empty="No partition or file has been opened."
        columns={[
          { title: 'Source', cell: ({ node }) => <a href={operatorLink(job, node.id)}>{node.id}</a> },
          { title: 'Split', cell: ({ id }) => <code>{id}</code> },
          { title: 'Status', cell: (split) => <Badge kind="plain">{statusOf(split, state === 'running')}</Badge> },
          { title: 'Records', isNumber: true, cell: ({ records }) => formatCount(records) },
          { title: 'Lag', isNumber: true, cell: ({ lag }) => (lag === null ? '–' : formatCount(lag)) },
          {
            title: 'Last record',
            isNumber: true,
            cell: ({ lastRecordAt: at }) => (at === null ? 'none' : ago(at, now)),
          },
          {
            title: 'Watermark',
            isNumber: true,
            cell: (split) => (split.watermark === null ? '–' : watermark(split.watermark)),
          },
        ]}
      />
    </Section>
  );
}

function statusOf({ status, idle, progress }: Split, isRunning: boolean): string {
  if (!isRunning && status !== 'ended') return 'closed';
  if (idle) return 'idle';
  const done = status !== 'ended' && progress?.total ? `, ${formatPercent(progress.done / progress.total)}` : '';
  return status.replace('-', ' ') + done;
}

export function Errors({ job: { failures } }: { job: JobPage }) {
  return (
    <Section title="Errors">
      {failures.length === 0 && <Empty>The job has had no error.</Empty>}
      {failures.toReversed().map(({ at, code, message, stack }) => (
        <article key={at} class="card failure">
          <p class="muted">
            {dateTime(at)} UTC · <code>{code}</code>
          </p>
          <pre>{message}</pre>
          {stack && (
            <details>
              <summary>Stack</summary>
              <pre>{stack}</pre>
            </details>
          )}
        </article>
      ))}
    </Section>
  );
}
