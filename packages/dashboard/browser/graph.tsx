import { formatCount, formatPercent, outOfRange } from '@sangam/base';
import type { JobPage, OperatorRow } from '../src/views.ts';
import { compact, perSecond } from './format.ts';
import { layOut, type Place } from './layout.ts';

const NODE = { width: 212, height: 96 };
const GAP = { x: 68, y: 14 };

const leftOf = ({ column }: Place): number => column * (NODE.width + GAP.x);
const topOf = ({ row }: Place): number => row * (NODE.height + GAP.y);

export function Graph({ job: { operators, findings, state } }: { job: JobPage }) {
  const places = layOut(operators.map(({ node }) => node));
  const width = Math.max(...places.map(leftOf)) + NODE.width;
  const height = Math.max(...places.map(topOf)) + NODE.height;
  const placed = operators.map((operator, index) => ({ operator, place: places[index] ?? outOfRange() }));
  const edges = placed.flatMap(({ operator: { node }, place: to }) =>
    node.inputs.flatMap(({ ports, partitioning }, side) =>
      ports.flatMap(({ node: index, output }) => {
        const from = places[index];
        if (!from) return [];
        const tone = node.inputs.length === 1 ? '' : side === 0 ? 'left' : 'right';
        const label =
          output !== 'main' ? output.replace('side:', '') : partitioning === 'broadcast' ? partitioning : '';
        return [{ key: [node.index, side, index, output].join(), from, to, tone, label }];
      }),
    ),
  );
  return (
    <div class="card scroll">
      <div class="graph" style={{ width: `${width}px`, height: `${height}px` }}>
        <svg width={width} height={height} aria-hidden="true">
          {edges.map(({ key, ...edge }) => (
            <Edge key={key} {...edge} />
          ))}
        </svg>
        {placed.map(({ operator, place }) => (
          <Operator
            key={operator.node.index}
            operator={operator}
            place={place}
            isRunning={state === 'running'}
            hasWarning={findings.some(({ level, operator: id }) => level === 'warning' && id === operator.node.id)}
          />
        ))}
      </div>
    </div>
  );
}

function Edge({ from, to, tone, label }: { from: Place; to: Place; tone: string; label: string }) {
  const startY = topOf(from) + NODE.height / 2;
  const [endX, endY] = [leftOf(to), topOf(to) + NODE.height / 2 + (tone === 'left' ? -12 : tone === 'right' ? 12 : 0)];
  const bendX = endX - GAP.x / 2;
  const curve = `H${endX - GAP.x}C${bendX} ${startY} ${bendX} ${endY} ${endX - 6} ${endY}`;
  return (
    <g class={`edge ${tone}`}>
      <path d={`M${leftOf(from) + NODE.width} ${startY}${curve}m0 -3l5 3l-5 3z`} />
      <text x={bendX} y={startY < endY ? endY + 14 : endY - 7}>
        {label.length > 11 ? `${label.slice(0, 10)}…` : label}
      </text>
    </g>
  );
}

interface OperatorProps {
  operator: OperatorRow;
  place: Place;
  isRunning: boolean;
  hasWarning: boolean;
}

function Operator({ operator, place, isRunning, hasWarning }: OperatorProps) {
  const { node, busy, backpressure, recordsIn, recordsOut, inPerSecond, outPerSecond } = operator;
  const description = operator.label;
  const flows = [
    { name: 'in', total: recordsIn, rate: inPerSecond, isShown: node.operation.kind !== 'source' },
    { name: 'out', total: recordsOut, rate: outPerSecond, isShown: node.operation.kind !== 'sink' },
  ].filter(({ isShown }) => isShown);
  const box = { left: leftOf(place), top: topOf(place), ...NODE };
  return (
    <article
      class={`operator ${hasWarning ? 'warning' : ''}`}
      style={Object.fromEntries(Object.entries(box).map(([name, pixels]) => [name, `${pixels}px`]))}
      title={[node.id, description, ...flows.map(({ name, total }) => `${formatCount(total)} ${name}`)].join('\n')}
    >
      <h3>{node.id}</h3>
      <p class="muted">{description}</p>
      <p class="spread">
        {flows.map(({ name, total, rate }) => (
          <span key={name}>
            {name} <b>{isRunning ? perSecond(rate) : compact(total)}</b>
          </span>
        ))}
      </p>
      {isRunning && (
        <>
          <div class="load">
            <i class="busy" style={{ width: formatPercent(busy) }} />
            <i class="pressed" style={{ width: formatPercent(backpressure) }} />
          </div>
          <p class="spread muted shares">
            <span>busy {formatPercent(busy)}</span>
            <span class={backpressure >= 0.5 ? 'bad' : ''}>backpressure {formatPercent(backpressure)}</span>
          </p>
        </>
      )}
    </article>
  );
}
