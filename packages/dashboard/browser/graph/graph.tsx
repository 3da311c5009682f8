import { formatCount, formatPercent } from '@sangam/base';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { OperatorRow } from '../../src/operator-views.ts';
import type { JobPage } from '../../src/views.ts';
import { compact, flowsOf, isSkewed, multiple, perSecond } from '../format.ts';
import { Section } from '../parts.tsx';
import { operatorLink } from '../routes.ts';
import { type Drawing, draw, NODE, type Point, type Size } from './drawing.ts';
import { layOut } from './layout.ts';
import { pixels, Viewport } from './viewport.tsx';

const SHARE_OF_WINDOW = 0.72;
const LEAST_ROOM_HEIGHT = 320;
const CARD_BORDERS = 2;

export function Graph({ job, selected }: { job: JobPage; selected?: string }) {
  const [container, room] = useRoom();
  return (
    <Section title="Graph" aside="Operators that are chained share one task, and so one load">
      <div ref={container}>{room && <FittedGraph job={job} selected={selected} room={room} />}</div>
    </Section>
  );
}

/** The height is read only when the width changes, since a phone's changes whenever its address bar slides away. */
function useRoom() {
  const container = useRef<HTMLDivElement>(null);
  const [room, setRoom] = useState<Size>();
  useLayoutEffect(() => {
    const measure = (): void => {
      const width = (container.current?.clientWidth ?? 0) - CARD_BORDERS;
      const height = Math.max(LEAST_ROOM_HEIGHT, window.innerHeight * SHARE_OF_WINDOW);
      setRoom((old) => (old?.width === width || width <= 0 ? old : { width, height }));
    };
    const observer = new ResizeObserver(measure);
    if (container.current) observer.observe(container.current);
    measure();
    return () => observer.disconnect();
  }, []);
  return [container, room] as const;
}

function FittedGraph({ job, selected, room }: { job: JobPage; selected: string | undefined; room: Size }) {
  const nodes = job.operators.map(({ node }) => node);
  const shape = JSON.stringify(nodes.map(({ inputs }) => inputs));
  const drawing = useMemo(() => draw(layOut(nodes), room), [shape, room]);
  const edges = useMemo(() => <Edges drawing={drawing} />, [drawing]);
  return (
    <Viewport content={drawing} room={room}>
      {edges}
      {job.operators.map((operator) => (
        <Operator
          key={operator.node.id}
          job={job}
          operator={operator}
          corner={drawing.cornerOf(operator.node.index)}
          isSelected={operator.node.id === selected}
        />
      ))}
    </Viewport>
  );
}

function Edges({ drawing }: { drawing: Drawing }) {
  return (
    <svg width={drawing.width} height={drawing.height} aria-hidden="true">
      {drawing.edges().map(({ path, side, label }) => (
        <g key={path + label?.text} class={`edge ${side === null ? '' : side === 0 ? 'left' : 'right'}`}>
          <path d={path} />
          {label && (
            <text x={label.x} y={label.y} text-anchor={drawing.isDown ? 'start' : 'end'}>
              {label.text.length > 10 ? `${label.text.slice(0, 9)}…` : label.text}
            </text>
          )}
        </g>
      ))}
    </svg>
  );
}

interface OperatorProps {
  job: JobPage;
  operator: OperatorRow;
  corner: Point;
  isSelected: boolean;
}

function Operator({ job, operator, corner, isSelected }: OperatorProps) {
  const { node, label, busy, backpressure, skew } = operator;
  const isRunning = job.state === 'running';
  const hasWarning = job.findings.some(({ level, operator: id }) => level === 'warning' && id === node.id);
  const flows = flowsOf(node, operator);
  return (
    <a
      class={`operator ${hasWarning ? 'warning' : ''}`}
      href={operatorLink(job.id, node.id)}
      draggable={false}
      aria-label={node.id}
      aria-current={isSelected ? 'page' : undefined}
      style={pixels({ left: corner.x, top: corner.y, ...NODE })}
      title={[node.id, label, ...flows.map(({ name, total }) => `${formatCount(total)} ${name}`)].join('\n')}
    >
      <h3>{node.id}</h3>
      <p class="muted">
        {skew !== null && isSkewed(operator) && <b class="bad">skew {multiple(skew)} · </b>}
        {label}
      </p>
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
    </a>
  );
}
