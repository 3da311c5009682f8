import type { JobNode, TimeRule } from '@sangam/api';
import { messageOf, OutageError, SangamError } from '@sangam/base';
import { describeOperation, hadWorked, Lender, traitsOf } from '@sangam/operators';
import type { Vertex } from '@sangam/plan';
import type { OperatorReport } from '@sangam/protocol';
import type { FlowControl } from '../core/flow-control.ts';
import { fanOut, type Stage } from '../core/stage.ts';
import type { Tappable } from '../core/tap.ts';
import { nodeAt, statesOf, type TaskSetup } from '../core/task-setup.ts';
import { EdgeWriter } from '../exchange/edge-writer.ts';
import { SplitWatermarks } from '../time/split-watermarks.ts';
import { withWindowZone } from '../time/window-zone.ts';
import { FilterStage, FlatMapStage, MapStage, ProcessStage } from './function-stages.ts';
import { LendingStage } from './lending-stage.ts';
import { NodeOutputs } from './node-outputs.ts';
import type { NodeStage } from './node-stage.ts';
import { SinkStage } from './sink-stage.ts';
import { TimestampStage } from './timestamp-stage.ts';
import { awaitUnfinishedWork, type CalledNode } from './unfinished-work.ts';

/** The nodes of one vertex, wired together as a tree of stages with exchanges and sinks for leaves. */
export class Chain {
  readonly head: JobNode;
  /** One for each node that sets event time. */
  readonly watermarks: SplitWatermarks[] = [];
  /** Where each node's records can be sampled, by its index. */
  readonly tappables = new Map<number, Tappable>();
  private readonly nodes: JobNode[];
  private readonly stages: NodeStage[] = [];
  private readonly opened: JobNode[] = [];
  private opening: Promise<void> | undefined;
  private readonly called: CalledNode[] = [];
  private readonly closing = new AbortController();

  constructor(
    vertex: Vertex,
    private readonly flow: FlowControl,
    private readonly setup: TaskSetup,
  ) {
    this.nodes = vertex.nodes.map((index) => nodeAt(setup.job, index));
    this.head = nodeAt(setup.job, vertex.nodes[0]);
  }

  /** Builds all that follows a node. */
  outputsOf(node: JobNode): NodeOutputs {
    const consumers = new Map<string, Stage[]>();
    const add = (output: string, stage: Stage): void => {
      consumers.set(output, [...(consumers.get(output) ?? []), stage]);
    };
    for (const next of this.nodes.slice(1)) {
      const port = next.inputs[0]?.ports[0];
      if (port?.node === node.index) add(port.output, this.stageOf(next));
    }
    for (const edge of this.setup.assignment.plan.edges) {
      if (edge.fromNode === node.index) add(edge.output, new EdgeWriter(edge, this.flow, this.setup));
    }
    const { environment, fail } = this.setup;
    const supervision = { log: environment.log, fail, isThorough: environment.checksEveryCall ?? false };
    // With several outputs, a function may send one object to more than one of them.
    const isShared = [...consumers.values()].flat().length > 1;
    const lending = (stage: Stage): Stage =>
      isShared && !(stage instanceof EdgeWriter) ? new LendingStage(stage, new Lender(node.id, supervision)) : stage;
    const outputs = new Map([...consumers].map(([output, stages]) => [output, fanOut(stages.map(lending))]));
    const out = new NodeOutputs(node, outputs, this.flow, supervision);
    this.tappables.set(node.index, out);
    this.called.push({ node, calls: out.calls });
    return out;
  }

  /** Builds the stage of a node without state, and all that follows it. */
  stageOf(node: JobNode): Stage {
    const stage = this.newStage(node, this.outputsOf(node));
    this.stages.push(stage);
    if (stage instanceof SinkStage) this.tappables.set(node.index, stage);
    return stage;
  }

  watermarksOf(node: JobNode, rule: TimeRule, out: NodeOutputs): SplitWatermarks {
    const watermarks = new SplitWatermarks(node, withWindowZone(rule, this.setup.job), out, this.setup.environment);
    this.watermarks.push(watermarks);
    return watermarks;
  }

  open(): Promise<void> {
    this.opening = this.openEach();
    return this.opening;
  }

  /** Closes it after the end of its input. */
  async finish(): Promise<void> {
    await awaitUnfinishedWork(this.called, this.closing.signal);
    await this.close();
  }

  /** Closes the process functions that are open or opening, all of them even if one fails. */
  async close(): Promise<void> {
    this.closing.abort();
    // A failure to open goes to whoever asked for that.
    await this.opening?.catch(() => {});
    const results = await Promise.allSettled(this.opened.splice(0).map((node) => callHook(node, 'close', this.setup)));
    for (const result of results) if (result.status === 'rejected') throw result.reason;
  }

  async commit(checkpointId: number): Promise<void> {
    await Promise.all(this.stages.map((stage) => stage instanceof SinkStage && stage.commit(checkpointId)));
  }

  reports(): OperatorReport[] {
    return this.stages.map((stage) => stage.report());
  }

  private async openEach(): Promise<void> {
    for (const node of this.nodes) {
      if (this.closing.signal.aborted) return;
      await callHook(node, 'open', this.setup);
      this.opened.push(node);
    }
  }

  private newStage(node: JobNode, out: NodeOutputs): NodeStage {
    const { operation } = node;
    switch (operation.kind) {
      case 'map':
      case 'to-table':
        return new MapStage(node, out, operation.fn);
      case 'filter':
        return new FilterStage(node, out, operation.fn);
      case 'flat-map':
        return new FlatMapStage(node, out, operation.fn);
      case 'process':
        return new ProcessStage(node, out, operation.functions, this.setup.environment.clock);
      case 'assign-timestamps':
        return new TimestampStage(node, out, this.watermarksOf(node, operation.time, out), operation.onBadRecord);
      case 'sink':
        return new SinkStage(node, out, operation.connector, this.flow, this.setup);
      default:
        throw new Error(`"${node.id}" can only be the head of a chain.`);
    }
  }
}

async function callHook({ id, operation }: JobNode, hook: 'open' | 'close', { checkpoint }: TaskSetup): Promise<void> {
  if (!('functions' in operation)) return;
  try {
    await operation.functions[hook]?.();
  } catch (cause) {
    const message = `${hook}() of "${id}" failed: ${messageOf(cause)}`;
    if (hook === 'close' || !traitsOf(describeOperation(operation))?.callsOut) {
      throw new SangamError('SANGAM_USER_FUNCTION', message, { cause });
    }
    const hasWorked = hadWorked(statesOf(checkpoint, { id }));
    throw new OutageError(message, { operator: id, hasWorked, isStuck: true }, { cause });
  }
}
