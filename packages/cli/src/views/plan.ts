import { counted, outOfRange } from '@sangam/base';
import { labelOf } from '@sangam/operators';
import type { Edge, Graph, Plan } from '@sangam/plan';
import { keyGroupsOf } from '@sangam/records';
import { table } from '../output/table.ts';
import { indent, safeLine } from '../output/text.ts';

export function planView(graph: Graph, plan: Plan): string {
  const { parallelism, keyGroups } = plan;
  const chains = plan.vertices.map(({ index, nodes }) => {
    const head = graph.nodes[nodes[0] ?? outOfRange()] ?? outOfRange();
    const exchanges = plan.edges
      .filter(({ toVertex }) => toVertex === index)
      .map((edge) => [`<- ${sourceOf(edge, graph)}`, describeExchange(edge, head.inputs.length)]);
    const operators = nodes
      .map((at) => graph.nodes[at] ?? outOfRange())
      .map((node) => [node.id, labelOf(node.operation)]);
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
