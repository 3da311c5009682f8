import { counted, formatSetting } from '@sangam/base';
import type { Edge, Graph, GraphOperation, Plan } from '@sangam/plan';
import { keyGroupsOf } from '@sangam/records';
import { table } from '../output/table.ts';
import { indent, safeLine } from '../output/text.ts';

type Of<Kind> = Extract<GraphOperation, { kind: Kind }>;

export function planView(graph: Graph, plan: Plan): string {
  const { parallelism, keyGroups } = plan;
  const chains = plan.vertices.map(({ index, nodes }) => {
    const head = graph.nodes[nodes[0] ?? -1];
    const exchanges = plan.edges
      .filter(({ toVertex }) => toVertex === index)
      .map((edge) => [`<- ${sourceOf(edge, graph)}`, describeExchange(edge, head?.inputs.length ?? 1)]);
    const operators = nodes
      .flatMap((at) => graph.nodes[at] ?? [])
      .map((node) => [node.id, describeOperation(node.operation)]);
    return `Chain ${index + 1}, ${counted(parallelism, 'subtask')}\n${indent(table([], [...exchanges, ...operators]))}`;
  });
  const subtasks = Array.from({ length: parallelism }, (_, subtask) => {
    const { first, end } = keyGroupsOf(subtask, parallelism, keyGroups);
    return [`subtask ${subtask}`, `key groups ${first} to ${end - 1}`];
  });
  const counts = [
    counted(graph.nodes.length, 'operator'),
    counted(chains.length, 'chain'),
    counted(plan.edges.length, 'exchange'),
  ];
  return [
    `Job ${safeLine(graph.name)}: ${counts.join(', ')}, parallelism ${parallelism}`,
    ...chains,
    `Each slot runs one subtask of every chain\n${indent(table([], subtasks))}`,
  ].join('\n\n');
}

function sourceOf({ fromNode, output }: Edge, graph: Graph): string {
  return `${graph.nodes[fromNode]?.id}${output === 'main' ? '' : ` (${output})`}`;
}

function describeExchange({ partitioning, fromVertex, input }: Edge, inputs: number): string {
  const side = inputs === 1 ? '' : `, ${input === 0 ? 'left' : 'right'} input`;
  return `${partitioning} exchange from chain ${fromVertex + 1}${side}`;
}

function describeOperation(operation: GraphOperation): string {
  switch (operation.kind) {
    case 'source':
      return `source: ${operation.label}, ${operation.bounded ? 'bounded' : 'unbounded'}, ${describeTime(operation.time)}`;
    case 'sink':
      return `sink: ${operation.label}, ${operation.delivery}`;
    case 'assign-timestamps':
      return `assign timestamps: ${describeTime(operation.time)}`;
    case 'window':
      return describeWindow(operation);
    case 'interval-join':
      return `${operation.join} interval join, from ${formatSetting(operation.lowerMs)} to ${formatSetting(operation.upperMs)}`;
    case 'as-of-join':
      return `${operation.join} as-of join${operation.withinMs === null ? '' : `, within ${formatSetting(operation.withinMs)}`}`;
    case 'broadcast-process':
      return `broadcast process${operation.loadFirst ? ', loaded first' : ''}`;
    default:
      return operation.kind.replace('-', ' ');
  }
}

function describeTime(time: Of<'source'>['time']): string {
  if (time === null) return 'no event time';
  const order =
    time.outOfOrdernessMs === null ? 'unsorted' : `up to ${formatSetting(time.outOfOrdernessMs)} out of order`;
  const idle = time.idleAfterMs === null ? '' : `, idle after ${formatSetting(time.idleAfterMs)}`;
  return `${order}${idle}${time.followClock ? ', follows the clock' : ''}`;
}

function describeWindow({ shape, windows, latenessMs }: Of<'window'>): string {
  const parts = [shape === 'single' ? 'window' : shape === 'coGroup' ? shape : `${shape} window join`];
  if (windows.type === 'session') {
    parts.push(
      `sessions with a gap ${windows.gapMs === null ? 'for each record' : `of ${formatSetting(windows.gapMs)}`}`,
    );
  } else {
    const size = formatSetting(windows.sizeMs);
    parts.push(
      windows.slideMs === windows.sizeMs
        ? `tumbling ${size}`
        : `sliding ${size} every ${formatSetting(windows.slideMs)}`,
    );
    if (windows.offsetMs !== 0) parts.push(`offset ${formatSetting(windows.offsetMs)}`);
  }
  if (windows.time === 'processing') parts.push('processing time');
  if (latenessMs > 0) parts.push(`allowed lateness ${formatSetting(latenessMs)}`);
  return parts.join(', ');
}
