import { useState } from 'preact/hooks';
import { compact, dateTime, timeOfDay } from './format.ts';

/** Samples further apart than this have a time between them in which the job did not run. */
const GAP_MS = 7000;
const DAY_MS = 86_400_000;

export interface Line {
  name: string;
  tone: 'left' | 'right' | 'both';
  /** One for each time. */
  values: readonly (number | null)[];
  /** What the legend says while nothing is pointed at. By default, the last value. */
  latest?: string;
}

interface PlotProps {
  title: string;
  times: readonly number[];
  lines: readonly Line[];
  /** Whether the values are times, whose axis does not begin at zero. */
  isTime?: boolean;
  format(value: number): string;
}

/** Drawn on a square of 100 and stretched, with its text in HTML, so that it fits any width without being measured. */
export function Plot({ title, times, lines, isTime = false, format }: PlotProps) {
  const [pointer, setPointer] = useState<number | null>(null);
  const values = lines.flatMap((line) => line.values.filter((value) => value !== null));
  const low = isTime ? Math.min(...values) : 0;
  const high = isTime ? Math.max(low + 2000, ...values) : roundUp(Math.max(0, ...values));
  const [first = 0, last = 0] = [times[0], times.at(-1)];
  const x = (time: number): number => ((time - first) / (last - first)) * 100;
  const y = (value: number): number => 100 - ((value - low) / (high - low)) * 100;
  const axisLabel = !isTime ? compact : high - low < DAY_MS ? timeOfDay : (time: number) => dateTime(time).slice(0, -9);

  const pointed = pointer === null ? -1 : times.findIndex((time) => x(time) >= pointer);
  const pointedTime = times[pointed];
  const legendOf = (line: Line): string => {
    const value = line.values.at(pointed);
    return (pointed < 0 && line.latest) || (typeof value === 'number' ? format(value) : '–');
  };
  return (
    <figure class="card plot">
      <figcaption>
        {title} {pointedTime !== undefined && <span class="muted">at {timeOfDay(pointedTime)}</span>}
      </figcaption>
      {times.length < 2 || values.length === 0 ? (
        <p class="blank">Nothing to plot</p>
      ) : (
        <div class="frame">
          <div class="y-axis">
            {[high, (low + high) / 2, low].map((value) => (
              <span key={value}>{axisLabel(value)}</span>
            ))}
          </div>
          <svg
            viewBox="0 0 100 100"
            preserveAspectRatio="none"
            role="img"
            aria-label={`${title} over time`}
            onPointerMove={({ clientX, currentTarget }) => {
              const { left, width } = currentTarget.getBoundingClientRect();
              setPointer(((clientX - left) / width) * 100);
            }}
            onPointerLeave={() => setPointer(null)}
          >
            <path class="grid" d={`M0 0H100M0 50H100M0 100H100${pointedTime ? `M${x(pointedTime)} 0V100` : ''}`} />
            {lines.map(({ name, tone, values: own }) => (
              <path key={name} class={`line ${tone}`} d={pathOf(times, own, x, y)} />
            ))}
          </svg>
          <div class="x-axis">
            <span>{timeOfDay(first)}</span>
            <span>{timeOfDay(last)}</span>
          </div>
        </div>
      )}
      <ul class="legend">
        {lines.map((line) => (
          <li key={line.name} class={line.tone}>
            {line.name} <b>{legendOf(line)}</b>
          </li>
        ))}
      </ul>
    </figure>
  );
}

type Scale = (value: number) => number;

function pathOf(times: readonly number[], values: Line['values'], x: Scale, y: Scale): string {
  const steps = times.map((time, index) => {
    const value = values[index];
    if (typeof value !== 'number') return '';
    const continues = typeof values[index - 1] === 'number' && time - (times[index - 1] ?? time) < GAP_MS;
    return `${continues ? 'L' : 'M'}${x(time).toFixed(2)} ${y(value).toFixed(2)}h0`;
  });
  return steps.join('');
}

/** To a top whose half is a round number too. */
function roundUp(value: number): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, value)));
  return ([2, 3, 4, 6, 8].find((step) => step * power >= value) ?? 10) * power;
}
