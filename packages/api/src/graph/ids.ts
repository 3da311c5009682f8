// State is saved under operators' ids, so the default ids made here are part of the savepoint format.

import { createHash } from 'node:crypto';
import type { DraftNode } from './draft.ts';
import type { JobNode, Port } from './nodes.ts';
import { isStateful } from './nodes.ts';

/** Default ids nest, so a long chain of joins would make them grow without limit. */
const MAX_READABLE_ID_LENGTH = 120;

function defaultId(kind: string, feeders: readonly (readonly string[])[]): string {
  const inputs = feeders.map((ids) => ids.join('+')).join(',');
  const id = `${kind}(${inputs})`;
  if (id.length <= MAX_READABLE_ID_LENGTH) return id;
  return `${kind}(${createHash('sha256').update(inputs).digest('hex').slice(0, 12)})`;
}

/** The ids of sources and stateful operators. They do not depend on the order of calls or on stateless operators. */
function stableIds(nodes: readonly DraftNode[], names: ReadonlySet<string | null>): Map<DraftNode, string> {
  const ids = new Map<DraftNode, string>();
  const defaults = new Set<string>();
  const steps: DraftNode[] = [];
  const nearestStable: (readonly string[])[] = [];
  const feedersOf = (ports: readonly Port[]): string[] =>
    [...new Set(ports.flatMap((port) => nearestStable[port.node] ?? []))].sort();

  for (const node of nodes) {
    const { operation } = node;
    const feeders = node.inputs.map(({ ports }) => feedersOf(ports));
    if (node.step !== null) steps.push(node);
    if (node.step !== null || (operation.kind !== 'source' && !isStateful(operation))) {
      nearestStable.push(feeders.flat());
      continue;
    }
    const id = node.name ?? defaultId(node.label ?? operation.kind, feeders);
    if (node.name === null && (defaults.has(id) || names.has(id))) {
      throw node.site.refuse(
        `Two operators would save their state under the id "${id}". Give this one a name of its own with .name('…').`,
      );
    }
    defaults.add(id);
    ids.set(node, id);
    for (const step of steps.splice(0)) ids.set(step, `${id}/${step.step}`);
    nearestStable.push([id]);
  }
  return ids;
}

function fallbackId({ operation, label }: DraftNode, taken: ReadonlySet<string | null>): string {
  if (operation.kind !== 'sink') return operation.kind;
  if (label === null) return 'print';
  return taken.has(label) ? `print-${label}` : label;
}

/** Gives every node an id that no other has. Those without state are numbered where they would clash. */
export function assignIds(nodes: readonly DraftNode[]): JobNode[] {
  const names = new Set(nodes.map((node) => node.name));
  const stable = stableIds(nodes, names);
  const taken = new Set([...names, ...stable.values()]);

  const displayId = (node: DraftNode): string => {
    if (node.name !== null && nodes.find(({ name }) => name === node.name) === node) return node.name;
    const base = node.name ?? fallbackId(node, taken);
    let id = base;
    for (let count = 2; taken.has(id); count++) id = `${base}-${count}`;
    taken.add(id);
    return id;
  };
  return nodes.map((node) => {
    const { index, inputs, hasEventTime, operation } = node;
    return { index, id: stable.get(node) ?? displayId(node), inputs, hasEventTime, operation };
  });
}
