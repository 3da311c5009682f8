import { checkName, invalidJob } from '../checks.ts';
import { CallSite } from './call-site.ts';
import { type Input, isStateful, type JobNode, type Operation } from './nodes.ts';

const MAX_OPERATORS = 1000;

export interface DraftNode extends Omit<JobNode, 'id'> {
  /** The sources that feed it, however far upstream. A source feeds itself. */
  readonly sources: DraftNode[];
  /** Whether it is a source or is chained to one, and so sees each split's records in their order. */
  readonly keepsSplits: boolean;
  readonly site: CallSite;
  /** The name that the user gave it. The nodes that one call made for a union share theirs. */
  name: string | null;
  /** What its default id is made from, if not from its kind. A print sink takes it if no other operator has that name. */
  readonly label: string | null;
  /** Set on each step but the last of an operator that has several. Its id is the last step's, and this. */
  readonly step: string | null;
}

export function isBounded({ sources }: DraftNode): boolean {
  return sources.every(({ operation }) => operation.kind === 'source' && operation.connector.bounded);
}

interface NodeTraits {
  readonly hasEventTime: boolean;
  readonly label?: string | undefined;
  readonly step?: string;
}

/** A job's graph while its function is still adding to it. */
export class Draft {
  readonly #nodes: DraftNode[] = [];
  #isClosed = false;

  add(operation: Operation, inputs: readonly Input[], { hasEventTime, label, step }: NodeTraits): DraftNode {
    this.#checkOpen();
    if (this.#nodes.length === MAX_OPERATORS) {
      throw invalidJob(`A job may have at most ${MAX_OPERATORS} operators. Split it into several jobs.`);
    }
    const ports = inputs.flatMap((input) => input.ports);
    const upstream = ports.flatMap((port) => this.#nodes[port.node]?.sources ?? []);
    const node: DraftNode = {
      index: this.#nodes.length,
      operation,
      inputs,
      hasEventTime,
      sources: [...new Set(upstream)],
      keepsSplits:
        !isStateful(operation) && ports.length <= 1 && ports.every((port) => this.#nodes[port.node]?.keepsSplits),
      site: new CallSite(),
      name: null,
      label: label ?? null,
      step: step ?? null,
    };
    if (operation.kind === 'source') node.sources.push(node);
    this.#nodes.push(node);
    return node;
  }

  name(nodes: readonly DraftNode[], name: string, what: string): void {
    this.#checkOpen();
    checkName(name, what);
    const holder = this.#nodes.find((node) => node.name === name && !nodes.includes(node));
    if (holder !== undefined) {
      throw invalidJob(
        `The name "${name}" is already taken by this job's ${holder.operation.kind}. ` +
          'Each source, sink and named operator needs a name of its own.',
      );
    }
    for (const node of nodes) node.name = name;
  }

  close(): readonly DraftNode[] {
    this.#isClosed = true;
    return this.#nodes;
  }

  #checkOpen(): void {
    if (!this.#isClosed) return;
    throw invalidJob('This job is already built. Add every operator before the function given to defineJob() returns.');
  }
}
