import { formatBytes, formatCount } from '@sangam/base';
import type { JoinPoint } from '@sangam/diagnosis';
import type { JobPage, OperatorRow } from '../src/views.ts';
import { compact, dateTime, finiteWatermark, watermark } from './format.ts';
import { Section } from './parts.tsx';
import { type Line, Plot } from './plot.tsx';

export function Join({ job: { history }, operator }: { job: JobPage; operator: OperatorRow }) {
  const { node, inputs, matches, memoryBytes, diskBytes } = operator;
  const times = history.map(({ at }) => at);
  const points = history.map(({ joins }) => joins.find((join) => join.node === node.index));
  const sides = (
    value: (point: JoinPoint, side: number) => number | null | undefined,
    latest: (input: OperatorRow['inputs'][number]) => string,
  ): Line[] =>
    inputs.map((input, side) => ({
      name: side === 0 ? 'left' : 'right',
      tone: side === 0 ? 'left' : 'right',
      values: points.map((point) => (point && value(point, side)) ?? null),
      latest: latest(input),
    }));
  const state = `${formatBytes(memoryBytes)} in memory, ${formatBytes(diskBytes)} on disk`;
  return (
    <Section title={`Join: ${node.id}`} aside={`${operator.label} · ${state}`}>
      <div class="plots">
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
        <Plot
          title="Buffered rows"
          times={times}
          format={formatCount}
          lines={sides(
            ({ bufferedRows }, side) => bufferedRows[side],
            ({ bufferedRows }) => formatCount(bufferedRows),
          )}
        />
        <Plot
          title="Matches per second"
          times={times}
          format={compact}
          lines={[
            {
              name: 'pairs',
              tone: 'both',
              values: points.map((point) => point?.matchesPerSecond ?? null),
              latest: `${formatCount(matches)} in all`,
            },
          ]}
        />
        <Plot
          title="Late rows per second"
          times={times}
          format={compact}
          lines={sides(
            ({ latePerSecond }, side) => latePerSecond[side],
            ({ late }) => `${formatCount(late)} in all`,
          )}
        />
      </div>
    </Section>
  );
}
