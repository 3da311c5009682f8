import type { BuiltJob } from '@sangam/api';
import { describeOperation, signatureOf } from '@sangam/operators';
import type { Graph, GraphNode } from './graph.ts';

/** Strips a job of its functions and its connectors' options. */
export function describeJob({ name, nodes }: BuiltJob): Graph {
  return {
    name,
    nodes: nodes.map((node): GraphNode => {
      const { index, id, hasEventTime } = node;
      const operation = describeOperation(node.operation);
      const inputs = node.inputs.map(({ partitioning, ports }) => ({
        partitioning,
        ports: ports.map(({ node, output }) => ({ node, output })),
      }));
      return {
        index,
        id,
        inputs,
        hasEventTime,
        operation,
        stateSignature: signatureOf({ operation, inputs })?.text ?? null,
      };
    }),
  };
}
