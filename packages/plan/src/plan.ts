import { isStateful } from '@sangam/api';
import { broken } from '@sangam/base';
import { z } from 'zod';
import type { Graph, GraphNode } from './graph.ts';

export const planSchema = z.object({
  parallelism: z.int().positive(),
  keyGroups: z.int().positive(),
  /** A vertex is a chain of nodes that run in one task, its head first. Every slot runs one subtask of each. */
  vertices: z.array(z.object({ index: z.int(), nodes: z.array(z.int()).min(1) })),
  /** An edge is an exchange from one output of a node to one input of a vertex's head. */
  edges: z.array(
    z.object({
      index: z.int(),
      fromVertex: z.int(),
      fromNode: z.int(),
      output: z.string(),
      toVertex: z.int(),
      input: z.int(),
      partitioning: z.enum(['forward', 'hash', 'broadcast']),
    }),
  ),
});

export type Plan = z.infer<typeof planSchema>;
export type Vertex = Plan['vertices'][number];
export type Edge = Plan['edges'][number];

export const DEFAULT_KEY_GROUPS = 128;
export const MAX_KEY_GROUPS = 32_768;

/** Chains each node without state that has a single forward port to the node that feeds it. */
export function compilePlan(graph: Graph, parallelism: number, keyGroups: number): Plan {
  const vertices: Vertex[] = [];
  const edges: Edge[] = [];
  const vertexOfNode = new Map<number, Vertex>();
  for (const node of graph.nodes) {
    const vertex = vertexOfNode.get(chainedTo(node)) ?? { index: vertices.length, nodes: [] };
    vertex.nodes.push(node.index);
    vertexOfNode.set(node.index, vertex);
    if (vertex.nodes.length > 1) continue;
    vertices.push(vertex);
    node.inputs.forEach(({ ports, partitioning }, input) => {
      for (const { node: fromNode, output } of ports) {
        const fromVertex = (vertexOfNode.get(fromNode) ?? broken('an input comes from an earlier node')).index;
        edges.push({ index: edges.length, fromVertex, fromNode, output, toVertex: vertex.index, input, partitioning });
      }
    });
  }
  return { parallelism, keyGroups, vertices, edges };
}

function chainedTo({ inputs, operation }: GraphNode): number {
  const [input] = inputs;
  if (isStateful(operation)) return -1;
  if (inputs.length !== 1 || input?.partitioning !== 'forward' || input.ports.length !== 1) return -1;
  return input.ports[0]?.node ?? -1;
}
