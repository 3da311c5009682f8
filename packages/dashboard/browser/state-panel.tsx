import { formatBytes, formatCount, formatDuration, formatPercent } from '@sangam/base';
import type { StatePoint } from '@sangam/diagnosis';
import type { Contents } from '@sangam/operators';
import type { CallFigures, OperatorRow } from '../src/operator-views.ts';
import type { JobPage } from '../src/views.ts';
import { compact, dateTime, finiteWatermark, watermark } from './format.ts';
import { Facts, Section } from './parts.tsx';
import { type Line, Plot } from './plot.tsx';
import { operatorLink } from './routes.ts';

interface PanelProps {
  job: JobPage;
  operator: OperatorRow;
  contents: Contents;
}

/** What a join, a window, a table or a process function holds, now and over time. */
export function StatePanel({ job, operator, contents }: PanelProps) {
  const { node, inputs, isJoin } = operator;
  const times = job.history.map(({ at }) => at);
  const points = job.history.map(({ joins, others }) =>
    (isJoin ? joins : others).find((own) => own.node === node.index),
  );
  const timed = node.inputs.map(({ ports }, side) => {
    const name = ports.some((port) => job.operators[port.node]?.node.hasEventTime) && contents.inputs[side];
    return name ? (node.inputs.length > 1 ? name : 'input') : null;
  });
  const sides = (
    value: (point: StatePoint, side: number) => number | null | undefined,
    latest: (input: OperatorRow['inputs'][number]) => string,
    names: readonly (string | null)[] = timed,
  ): Line[] =>
    inputs.flatMap((input, side) => {
      const name = names[side];
      const values = points.map((point) => (point && value(point, side)) ?? null);
      return name ? [{ name, tone: side === 0 ? 'left' : 'right', values, latest: latest(input) }] : [];
    });
  const held = sides(
    ({ bufferedRows }, side) => bufferedRows[side],
    ({ bufferedRows }) => formatCount(bufferedRows),
    contents.held,
  );
  const results: Line = {
    name: isJoin ? 'pairs' : 'results',
    tone: 'both',
    values: points.map((point) => point?.[isJoin ? 'matchesPerSecond' : 'outPerSecond'] ?? null),
    latest: `${formatCount(isJoin ? operator.matches : operator.recordsOut)} in all`,
  };
  const hasTime = timed.some((name) => name !== null);
  return (
    <Section title={`${contents.title}: ${node.id}`} href={operatorLink(job.id, node.id)} aside={operator.label}>
      <Facts facts={[...(operator.calls ? callFactsOf(operator.calls) : []), ...factsOf(operator)]} />
      <div class="plots">
        {hasTime && (
          <Plot
            title="Watermarks"
            times={times}
            isTime
            format={dateTime}
            lines={sides(
              ({ watermarks }, side) => finiteWatermark(watermarks[side]),
              (input) => watermark(input.watermark),
            )}
          />
        )}
        {held.length > 0 && <Plot title="Held in state" times={times} format={formatCount} lines={held} />}
        <Plot title={`${isJoin ? 'Matches' : 'Results'} per second`} times={times} format={compact} lines={[results]} />
        {hasTime && (
          <Plot
            title="Late rows per second"
            times={times}
            format={compact}
            lines={sides(
              ({ latePerSecond }, side) => latePerSecond[side],
              ({ late }) => `${formatCount(late)} in all`,
            )}
          />
        )}
      </div>
    </Section>
  );
}

function factsOf(operator: OperatorRow) {
  const { waitingRows, openWindows, openSessions, nextWindowEnd, matchRate, memoryBytes, diskBytes } = operator;
  return [
    waitingRows > 0 && { label: 'Loading', value: `${formatCount(waitingRows)} waiting`, isBad: true },
    openWindows !== null && { label: 'Open windows', value: formatCount(openWindows) },
    openSessions !== null && { label: 'Open sessions', value: formatCount(openSessions) },
    nextWindowEnd !== null && { label: 'Next ends', value: dateTime(nextWindowEnd) },
    matchRate !== null && {
      label: 'Match rate',
      value: matchRate < 1.05 ? formatPercent(matchRate) : `${compact(matchRate)} for each record`,
    },
    { label: 'In memory', value: formatBytes(memoryBytes) },
    { label: 'On disk', value: formatBytes(diskBytes) },
  ].filter((fact) => fact !== false);
}

function callFactsOf({ underWay, concurrency, meanMs, oldestMs, failed, timedOut, replaced }: CallFigures) {
  return [
    {
      label: 'Under way',
      value: `${formatCount(underWay)} of ${formatCount(concurrency)}`,
      isBad: underWay >= concurrency,
    },
    meanMs !== null && { label: 'Mean time', value: formatDuration(Math.round(meanMs)) },
    underWay > 0 && { label: 'Oldest', value: formatDuration(Math.round(oldestMs)) },
    { label: 'Failed tries', value: formatCount(failed), isBad: failed > 0 },
    timedOut > 0 && { label: 'Timed out', value: formatCount(timedOut), isBad: true },
    replaced > 0 && { label: 'From onError', value: formatCount(replaced), isBad: true },
  ].filter((fact) => fact !== false);
}
