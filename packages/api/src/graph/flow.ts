import { invalidJob, isObject, wrongValue } from '../checks.ts';
import type { SinkDescription } from '../connectors/description.ts';
import type { UserFunction } from '../user-function.ts';
import type { Draft, DraftNode } from './draft.ts';
import type { Input, Operation, OutputName, StatelessOperation } from './nodes.ts';

interface Outlet {
  readonly node: DraftNode;
  readonly output: OutputName;
}

export type KeyFunction = UserFunction<[record: unknown]>;

type Routing = 'forward' | 'broadcast' | KeyFunction;

/** A table's changes are not routed until an operator takes them. */
type Role = Routing | 'table';

const TAG = Symbol('stream');

class Tag {
  constructor(
    readonly flow: Flow,
    readonly routing: Role,
  ) {}
}

/** What lies behind a stream, without its types: some outputs of some nodes. A union has more than one. */
export class Flow {
  private constructor(
    readonly draft: Draft,
    readonly outlets: readonly Outlet[],
    /** The operators that `name()` applies to. A union or a side output has none. */
    private readonly makers: readonly DraftNode[],
  ) {}

  static of(draft: Draft, nodes: readonly DraftNode[]): Flow {
    const outlets = nodes.map((node): Outlet => ({ node, output: 'main' }));
    return new Flow(draft, outlets, nodes);
  }

  get hasEventTime(): boolean {
    return this.outlets.every(({ node, output }) => node.hasEventTime && output !== 'bad');
  }

  /** The sources that feed it, however far upstream. */
  get sources(): DraftNode[] {
    return [...new Set(this.outlets.flatMap(({ node }) => node.sources))];
  }

  /** The hidden part of a stream object, which is found again when the stream is passed to another's method. */
  tag(routing: Role): object {
    return { [TAG]: new Tag(this, routing) };
  }

  argument(stream: unknown, call: string): Flow {
    const { flow, routing } = this.tagOf(stream, call);
    if (routing === 'broadcast') throw invalidJob(`${call} cannot take a broadcast. Pass a broadcast to connect().`);
    if (routing === 'table') throw takesNoTable(call);
    return flow;
  }

  keyedArgument(stream: unknown, call: string): KeyedFlow {
    const { flow, routing } = this.tagOf(stream, call);
    if (routing === 'table') throw takesNoTable(call);
    if (typeof routing === 'string') throw invalidJob(`${call} takes a keyed stream. Call keyBy() on its argument.`);
    return { flow, key: routing };
  }

  tagOf(stream: unknown, call: string): Tag {
    const tag = isObject(stream) && TAG in stream ? stream[TAG] : undefined;
    if (!(tag instanceof Tag)) throw wrongValue(`The argument of ${call}`, 'a stream', stream);
    if (tag.flow.draft !== this.draft) throw invalidJob(`The stream given to ${call} belongs to another job.`);
    return tag;
  }

  input(routing: Routing): Input {
    const ports = this.outlets.map(({ node, output }) => ({ node: node.index, output }));
    return typeof routing === 'string'
      ? { ports, partitioning: routing }
      : { ports, partitioning: 'hash', key: routing };
  }

  /** Adds one node that takes the given inputs. */
  add(operation: Operation, inputs: readonly Input[], hasEventTime: boolean, label?: string): Flow {
    return Flow.of(this.draft, [this.draft.add(operation, inputs, { hasEventTime, label })]);
  }

  /** Adds a step of an operator whose last step is to follow. */
  addStep(operation: Operation, inputs: readonly Input[], step: string): Flow {
    return Flow.of(this.draft, [this.draft.add(operation, inputs, { hasEventTime: false, step })]);
  }

  /** Adds a node after each outlet, so that each stays chained to its source and keeps a watermark per split. */
  addToEach(operationFor: (upstream: DraftNode) => StatelessOperation): Flow {
    const nodes = this.outlets.map((outlet) => {
      const branch = new Flow(this.draft, [outlet], []);
      const operation = operationFor(outlet.node);
      const hasEventTime = operation.kind === 'assign-timestamps' || branch.hasEventTime;
      return this.draft.add(operation, [branch.input('forward')], { hasEventTime });
    });
    return Flow.of(this.draft, nodes);
  }

  addSink(connector: SinkDescription, label?: string): DraftNode {
    const traits = { hasEventTime: this.hasEventTime, label };
    return this.draft.add({ kind: 'sink', connector }, [this.input(connector.routeBy ?? 'forward')], traits);
  }

  union(others: readonly Flow[]): Flow {
    if (others.length === 0) return this;
    return new Flow(this.draft, [...this.outlets, ...others.flatMap((other) => other.outlets)], []);
  }

  /** Another output of the same nodes. */
  output(output: OutputName): Flow {
    const outlets = this.outlets.map(({ node }) => ({ node, output }));
    return new Flow(this.draft, outlets, []);
  }

  name(id: string): void {
    if (this.makers.length === 0) {
      throw invalidJob(
        'name() names an operator, and a union, a side output or a late stream is not one. ' +
          'Name the operator before it or after it.',
      );
    }
    this.draft.name(this.makers, id, 'The id given to name()');
  }
}

function takesNoTable(call: string): Error {
  return invalidJob(`${call} cannot take a table. Use tableJoin() or asOfJoin(), or pass the table's changes().`);
}

export interface KeyedFlow {
  readonly flow: Flow;
  readonly key: KeyFunction;
}

export type KeyedInputs = readonly [KeyedFlow] | readonly [left: KeyedFlow, right: KeyedFlow];

/** Adds one node whose inputs are shuffled by key. */
export function addKeyed(operation: Operation, inputs: KeyedInputs, hasEventTime: boolean, label?: string): Flow {
  const shuffled = inputs.map(({ flow, key }) => flow.input(key));
  return inputs[0].flow.add(operation, shuffled, hasEventTime, label);
}

/** `user` names what needs the time. */
export function requireEventTime(inputs: KeyedInputs, user: string): void {
  const timeless = inputs.findIndex(({ flow }) => !flow.hasEventTime);
  if (timeless === -1) return;
  const input = inputs.length === 1 ? 'its input' : `its ${timeless === 0 ? 'left' : 'right'} input`;
  throw invalidJob(
    `${user} needs event time, but ${input} has none: it comes from a source without the option timestamp, ` +
      'from badRecords(), from a join of two tables or from a processing-time window. Set timestamp on the source, or call assignTimestamps().',
  );
}
