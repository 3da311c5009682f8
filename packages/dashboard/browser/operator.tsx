import { formatBytes, formatCount, formatPercent, sumOf } from '@sangam/base';
import type { OperatorRow, SubtaskRow } from '../src/operator-views.ts';
import type { JobPage } from '../src/views.ts';
import { Findings } from './findings.tsx';
import { flowsOf, isSkewed, multiple, perSecond, watermark } from './format.ts';
import { Graph } from './graph/graph.tsx';
import { Splits } from './job-tables.tsx';
import { type Column, Empty, Section, Stats, Table } from './parts.tsx';
import { operatorLink } from './routes.ts';
import { SampleOf } from './sample.tsx';
import { StatePanel } from './state-panel.tsx';

interface OperatorProps {
  job: JobPage;
  operator: OperatorRow;
}

export function Operator({ job, id }: { job: JobPage; id: string }) {
  const operator = job.operators.find(({ node }) => node.id === id);
  return (
    <>
      {operator ? (
        <Details job={job} operator={operator} />
      ) : (
        <Empty>
          This job has no operator <code>{id}</code>. The graph shows those that it has.
        </Empty>
      )}
      <Graph job={job} selected={id} />
    </>
  );
}

function Details({ job, operator }: OperatorProps) {
  const { node, contents, skew, busy, backpressure } = operator;
  const isRunning = job.state === 'running';
  const findings = job.findings.filter((finding) => finding.operator === node.id);
  return (
    <>
      <div>
        <div class="heading">
          <h2 class="title">{node.id}</h2>
          <span class="muted">{operator.label}</span>
        </div>
        <Neighbours job={job} operator={operator} />
      </div>
      <Stats
        stats={[
          ...flowsOf(node, operator).map(({ name, total, rate }) => ({
            label: `Rows ${name}`,
            value: formatCount(total),
            detail: isRunning ? perSecond(rate) : undefined,
          })),
          { label: 'Busy', value: isRunning ? formatPercent(busy) : '–' },
          { label: 'Backpressure', value: isRunning ? formatPercent(backpressure) : '–', isBad: backpressure >= 0.5 },
          {
            label: 'Skew',
            value: skew === null ? '–' : multiple(skew),
            detail: skew === null ? undefined : 'the mean',
            isBad: isSkewed(operator),
          },
        ]}
      />
      {findings.length > 0 && <Findings findings={findings} />}
      <Subtasks job={job} operator={operator} />
      <SampleOf job={job} node={node} />
      {contents && <StatePanel job={job} operator={operator} contents={contents} />}
      {node.operation.kind === 'source' && <Splits job={job} operators={[operator]} />}
    </>
  );
}

function Neighbours({ job, operator }: OperatorProps) {
  const feeds = (from: OperatorRow, to: OperatorRow): boolean =>
    to.node.inputs.some(({ ports }) => ports.some((port) => port.node === from.node.index));
  const groups = [
    { name: 'From', operators: job.operators.filter((other) => feeds(other, operator)) },
    { name: 'To', operators: job.operators.filter((other) => feeds(operator, other)) },
  ];
  return (
    <nav class="neighbours" aria-label="Neighbours">
      {groups
        .filter(({ operators }) => operators.length > 0)
        .map(({ name, operators }) => (
          <p key={name}>
            <span class="muted">{name}</span>
            {operators.map(({ node }) => (
              <a key={node.id} href={operatorLink(job.id, node.id)}>
                {node.id}
              </a>
            ))}
          </p>
        ))}
    </nav>
  );
}

function Subtasks({ job: { subtasks, state }, operator }: OperatorProps) {
  const { node, contents } = operator;
  const total = sumOf(subtasks, ({ recordsIn }) => recordsIn);
  const figure = (title: string, cell: (row: SubtaskRow) => string): Column<SubtaskRow> => ({
    title,
    isNumber: true,
    cell,
  });
  const flow = (row: SubtaskRow, name: string) => flowsOf(node, row).find((own) => own.name === name);
  const isRunning = state === 'running';
  const columns: (Column<SubtaskRow> | false)[] = [
    { title: '#', cell: ({ subtask }) => subtask },
    {
      title: 'Share of rows',
      cell: ({ recordsIn }) => (
        <span class="share">
          <span>
            <i style={{ width: formatPercent(total && recordsIn / total) }} />
          </span>
          {formatPercent(total && recordsIn / total)}
        </span>
      ),
    },
    ...flowsOf(node, operator).flatMap(({ name }) => [
      figure(`Rows ${name}`, (row) => formatCount(flow(row, name)?.total ?? 0)),
      isRunning && figure(`Rate ${name}`, (row) => perSecond(flow(row, name)?.rate ?? 0)),
    ]),
    isRunning && figure('Busy', ({ busy }) => formatPercent(busy)),
    isRunning && figure('Backpressure', ({ backpressure }) => formatPercent(backpressure)),
    contents !== null && figure('Held', ({ bufferedRows }) => formatCount(bufferedRows)),
    contents !== null && figure('State', ({ memoryBytes, diskBytes }) => formatBytes(memoryBytes + diskBytes)),
    node.hasEventTime && figure('Watermark', (row) => watermark(row.watermark)),
    isRunning && { title: 'Worker', cell: ({ worker }) => <code>{worker}</code> },
  ];
  return (
    <Section title="Subtasks">
      <Table
        rows={subtasks}
        keyOf={({ subtask }) => subtask}
        empty="No subtask has reported."
        columns={columns.filter((column) => column !== false)}
      />
    </Section>
  );
}
