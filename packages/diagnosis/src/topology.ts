import { isTimedInput, traitsOf } from '@sangam/operators';
import type { GraphNode, GraphOperation } from '@sangam/plan';
import type { OperatorFigures } from './figures.ts';
import { allNamed } from './wording.ts';

export type TimeOptions = Extract<GraphOperation, { kind: 'assign-timestamps' }>['time'];
type Operators = readonly OperatorFigures[];
type Inputs = GraphNode['inputs'];

export function isJoin({ operation }: GraphNode): boolean {
  return traitsOf(operation)?.matches != null;
}

export function isKafka({ node: { operation } }: OperatorFigures): boolean {
  return 'system' in operation && operation.system === 'kafka';
}

export function timeOptionsOf({ operation }: GraphNode): TimeOptions | null {
  return operation.kind === 'source' || operation.kind === 'assign-timestamps' ? operation.time : null;
}

export function isConsumed(operators: Operators, from: GraphNode, output: string): boolean {
  return operators.some(({ node }) =>
    node.inputs.some(({ ports }) => ports.some((port) => port.node === from.index && port.output === output)),
  );
}

/** All that feeds the inputs, in the graph's order. `follow` chooses the inputs by which to go on from each node. */
export function upstream(
  operators: Operators,
  inputs: Inputs,
  follow: (node: GraphNode) => Inputs = (node) => node.inputs,
): OperatorFigures[] {
  const nodesOf = (of: Inputs): number[] => of.flatMap(({ ports }) => ports.map((port) => port.node));
  const reached = new Set(nodesOf(inputs));
  for (const { node } of operators.toReversed()) {
    if (reached.has(node.index)) for (const index of nodesOf(follow(node))) reached.add(index);
  }
  return operators.filter(({ node }) => reached.has(node.index));
}

export function sourcesOf(operators: Operators, inputs: Inputs): OperatorFigures[] {
  return upstream(operators, inputs).filter(({ node }) => node.operation.kind === 'source');
}

/** The nodes whose watermarks reach the inputs. */
export function timeSettersOf(operators: Operators, inputs: Inputs): OperatorFigures[] {
  const reached = upstream(operators, inputs, (node) => (timeOptionsOf(node) ? [] : timedInputsOf(node)));
  return reached.filter(({ node }) => timeOptionsOf(node));
}

/** The inputs that have a say in a node's watermark. */
export function timedInputsOf(node: GraphNode): Inputs {
  return node.inputs.filter((_, side) => isTimedInput(node, side));
}

export function inputAt(node: GraphNode, side: number): Inputs {
  return node.inputs.slice(side, side + 1);
}

/** Such as `the left input (from "orders")`. */
export function inputName(operators: Operators, node: GraphNode, side: number): string {
  const which = node.inputs.length === 1 ? '' : side === 0 ? 'left ' : 'right ';
  return `the ${which}input (from ${allNamed(sourcesOf(operators, inputAt(node, side)))})`;
}
