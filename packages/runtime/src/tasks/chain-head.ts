import type { JobNode, StatefulOperation } from '@sangam/api';
import { broken } from '@sangam/base';
import { createOperator, describeOperation, Evidence, type Operator, traitsOf } from '@sangam/operators';
import { type OperatorReport, reportedTime } from '@sangam/protocol';
import type { Batch, Side } from '@sangam/records';
import { preview } from '@sangam/records';
import { forEachEntry, type StateBackend, StateSpace } from '@sangam/state';
import type { Chain } from '../chain/chain.ts';
import type { NodeOutputs } from '../chain/node-outputs.ts';
import type { FlowControl } from '../core/flow-control.ts';
import type { Stage } from '../core/stage.ts';
import { statesOf, type TaskSetup } from '../core/task-setup.ts';
import type { InputGate } from '../exchange/input-gate.ts';
import { InputWatch } from '../upgrade/input-watch.ts';
import { InputCounts } from './input-counts.ts';

/** The first node of a task that is fed by exchanges. */
export interface ChainHead {
  readonly operator: Omit<Operator, 'held'>;
  /** Where marks go on to. */
  readonly out: Pick<Stage, 'signal'>;
  /** Of its results in this attempt, where they can lie beyond its input. */
  readonly highestTime: number;
  readonly space: StateSpace | undefined;
  readonly watermark: number;
  /** How far the watermark that is sent on lags. */
  readonly holdBackMs: number;
  observe(side: Side, batch: Batch): void;
  reports(gate: InputGate): OperatorReport[];
}

/** For a node without state that takes a union: decodes the records and hands them to its stage. */
export function statelessHead(chain: Chain, flow: FlowControl): ChainHead {
  const stage = chain.stageOf(chain.head);
  const head = {
    operator: {
      hasPendingOutput: false,
      onBatch: (_side: Side, batch: Batch) => forEachEntry(batch, flow, ({ value, time }) => stage.record(value, time)),
      async onWatermark(watermark: number): Promise<void> {
        head.watermark = watermark;
      },
    },
    out: stage,
    space: undefined,
    watermark: Number.NEGATIVE_INFINITY,
    highestTime: Number.NEGATIVE_INFINITY,
    holdBackMs: 0,
    observe() {},
    reports: () => [],
  };
  return head;
}

export class StatefulHead implements ChainHead {
  readonly operator: Operator;
  readonly out: NodeOutputs;
  readonly space: StateSpace;
  readonly holdBackMs: number;
  private readonly goesByClock: boolean;
  private readonly evidence: Evidence;
  private readonly watch: InputWatch;
  private readonly counts: readonly [InputCounts, InputCounts] = [new InputCounts(), new InputCounts()];

  constructor(
    private readonly node: JobNode<StatefulOperation>,
    chain: Chain,
    flow: FlowControl,
    backend: StateBackend,
    { checkpoint, environment }: TaskSetup,
  ) {
    const traits = traitsOf(describeOperation(node.operation)) ?? broken('a stateful kind has traits');
    this.holdBackMs = traits.holdBackMs;
    this.goesByClock = traits.byClock !== null;
    this.out = chain.outputsOf(node);
    this.space = new StateSpace(backend, {
      operatorId: node.id,
      restored: statesOf(checkpoint, node),
      firstCheckpointId: checkpoint.id + 1,
      isKeyed: node.inputs[0]?.partitioning === 'hash',
      backpressure: flow,
    });
    this.watch = new InputWatch(node, this.space, environment);
    this.evidence = new Evidence(this.out);
    const { out, space, evidence } = this;
    const clock = (traits.callsOut && environment.callClock) || environment.clock;
    this.operator = createOperator({ node, space, out, evidence, clock });
  }

  /** An operator that goes by the clock has none until its input ends. */
  get watermark(): number {
    const time = this.operator.backlog?.watermark ?? this.space.time.value;
    return this.goesByClock && time !== Number.POSITIVE_INFINITY ? Number.NEGATIVE_INFINITY : time;
  }

  get highestTime(): number {
    return this.out.highestTime;
  }

  observe(side: Side, batch: Batch): void {
    this.watch.observe(side, batch);
    this.counts[side].observe(batch, this.node.inputs[side]?.partitioning === 'hash');
  }

  reports(gate: InputGate): OperatorReport[] {
    const { evidence, space } = this;
    const { largest } = space.largeKeys;
    const { oversized } = evidence;
    const held = this.operator.held();
    const sides: Side[] = this.node.inputs.length === 2 ? [0, 1] : [0];
    const inputs = sides.map((side) => {
      const { records, nullKeys, keys } = this.counts[side];
      const { count: late, maxMs: maxLatenessMs } = evidence.lateness[side];
      const { watermark, signal } = gate.timeOf(side);
      return {
        records,
        late,
        maxLatenessMs,
        nullKeys,
        watermark: reportedTime(watermark),
        idle: signal !== 'watermark',
        bufferedRows: side === 0 ? held.left : held.right,
        keySample: keys.report(),
      };
    });
    return [
      {
        node: this.node.index,
        recordsIn: inputs.reduce((sum, { records }) => sum + records, 0),
        recordsOut: this.out.recordsOut,
        watermark: reportedTime(this.watermark),
        calls: this.operator.backlog?.figures(),
        state: {
          inputs,
          matches: evidence.matches,
          waitingRows: held.waiting ?? 0,
          ...held.windows,
          memoryBytes: space.memoryBytes,
          diskBytes: space.diskBytes,
          largeKey: largest && {
            key: preview(largest.key),
            bytes: largest.bytes,
            limitBytes: space.backend.keyLimitBytes,
          },
          oversized: oversized && { count: oversized.count, key: preview(oversized.key) },
        },
      },
    ];
  }
}
