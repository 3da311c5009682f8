import type { JobNode, StatefulOperation } from '@sangam/api';
import { createOperator, Evidence, type Operator, type Side } from '@sangam/operators';
import { type OperatorReport, reportedTime } from '@sangam/protocol';
import { type Batch, lengthAt, timeAt, valueAt } from '@sangam/records';
import { type SlotState, StateSpace } from '@sangam/state';
import type { Chain } from '../chain/chain.ts';
import type { NodeOutputs } from '../chain/node-outputs.ts';
import type { Stage } from '../chain/stage.ts';
import type { InputGate } from '../exchange/input-gate.ts';
import type { Flow } from './flow.ts';
import { statesOf, type TaskSetup } from './task-setup.ts';

/** The first node of a task that is fed by exchanges. */
export interface Head {
  readonly operator: Operator;
  /** Where marks go on to. */
  readonly out: Pick<Stage, 'signal'>;
  readonly space: StateSpace | undefined;
  observe(side: Side, batch: Batch): void;
  reports(gate: InputGate): OperatorReport[];
}

/** For a node without state that takes a union: decodes the records and hands them to its stage. */
export function statelessHead(chain: Chain, flow: Flow): Head {
  const stage = chain.stageOf(chain.head);
  const operator = {
    watermark: Number.NEGATIVE_INFINITY,
    hasPendingOutput: false,
    bufferedRows: () => 0,
    async onBatch(_side: Side, { chunk, start, end }: Batch): Promise<void> {
      for (let at = start; at < end; at += lengthAt(chunk, at)) {
        stage.record(valueAt(chunk, at), timeAt(chunk, at));
        if (flow.mustPause()) await flow.pause();
      }
    },
    async onWatermark(watermark: number): Promise<void> {
      operator.watermark = watermark;
    },
  };
  return { operator, out: stage, space: undefined, observe() {}, reports: () => [] };
}

export class StatefulHead implements Head {
  readonly operator: Operator;
  readonly out: NodeOutputs;
  readonly space: StateSpace;
  private readonly evidence: Evidence;

  constructor(
    private readonly node: JobNode<StatefulOperation>,
    chain: Chain,
    slotState: SlotState,
    { checkpoint, environment }: TaskSetup,
  ) {
    this.out = chain.outputsOf(node);
    const isKeyed = node.inputs[0]?.partitioning === 'hash';
    this.space = new StateSpace(slotState, node.id, statesOf(checkpoint, node), checkpoint.id + 1, isKeyed);
    this.evidence = new Evidence(this.out);
    const { out, space, evidence } = this;
    this.operator = createOperator({ node, space, out, evidence, clock: environment.clock });
  }

  observe(side: Side, batch: Batch): void {
    this.evidence.inputs[side].observe(batch, this.node.inputs[side]?.partitioning === 'hash');
  }

  reports(gate: InputGate): OperatorReport[] {
    const { operator, evidence, space } = this;
    const sides: Side[] = this.node.inputs.length === 2 ? [0, 1] : [0];
    const inputs = sides.map((side) => {
      const { records, late, maxLatenessMs, nullKeys, keys } = evidence.inputs[side];
      const { watermark, isIdle } = gate.timeOf(side);
      return {
        records,
        late,
        maxLatenessMs,
        nullKeys,
        watermark: reportedTime(watermark),
        idle: isIdle,
        bufferedRows: operator.bufferedRows(side),
        keySample: keys.report(),
      };
    });
    return [
      {
        node: this.node.index,
        recordsIn: inputs.reduce((sum, { records }) => sum + records, 0),
        recordsOut: this.out.recordsOut,
        watermark: reportedTime(operator.watermark),
        state: {
          inputs,
          matches: evidence.matches,
          waitingRows: operator.waitingRows ?? 0,
          memoryBytes: space.memoryBytes,
          diskBytes: space.diskBytes,
        },
      },
    ];
  }
}
