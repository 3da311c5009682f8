import { operationSchema } from '@sangam/operators';
import { z } from 'zod';

const MAX_NODES = 1000;
const name = z.string().min(1).max(500);

const portSchema = z.object({ node: z.int().min(0), output: name });

const inputSchema = z.object({
  partitioning: z.enum(['forward', 'hash', 'broadcast']),
  ports: z.array(portSchema).min(1).max(MAX_NODES),
});

const nodeSchema = z.object({
  index: z.int().min(0),
  id: name,
  inputs: z.array(inputSchema).max(2),
  hasEventTime: z.boolean(),
  operation: operationSchema,
  /** What its saved state depends on, in words, as `signatureOf` gives them. Null without state. */
  stateSignature: z.string().max(2000).nullable(),
});

/** A job without its functions and credentials: what a job manager validates, stores and shows. */
export const graphSchema = z.object({ name, nodes: z.array(nodeSchema).min(1).max(MAX_NODES) }).check((ctx) => {
  const { nodes } = ctx.value;
  const refuse = (message: string, ...path: (string | number)[]): void => {
    ctx.issues.push({ code: 'custom', input: ctx.value, message, path });
  };
  const stateIds = new Set<string>();
  nodes.forEach((node, index) => {
    if (node.index !== index) refuse('the node is out of order', 'nodes', index);
    if ((node.operation.kind === 'source') !== (node.inputs.length === 0)) {
      refuse('a source has no input, and every other node has one', 'nodes', index);
    }
    if (node.inputs.some((input) => input.ports.some((port) => port.node >= index))) {
      refuse('an input must come from an earlier node', 'nodes', index);
    }
    if (node.stateSignature === null) return;
    if (stateIds.has(node.id)) refuse(`the id "${node.id}" is used twice`, 'nodes', index);
    stateIds.add(node.id);
  });
  if (!nodes.some((node) => node.operation.kind === 'sink')) refuse('the job has no sink', 'nodes');
});

export type Graph = z.infer<typeof graphSchema>;
export type GraphNode = Graph['nodes'][number];
export type GraphOperation = GraphNode['operation'];
