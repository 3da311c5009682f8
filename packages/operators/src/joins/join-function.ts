import type { AsOfJoinOperation, IntervalJoinOperation } from '@sangam/api';
import { type Chunk, EMPTY_CHUNK, keyAt } from '@sangam/records';
import { Applier } from '../applier.ts';
import { KeyedResultContext } from '../contexts.ts';
import type { Evidence } from '../evidence.ts';
import type { OperatorSetup } from '../operator.ts';

class JoinContext extends KeyedResultContext {
  leftTimestamp: number | null = null;
  rightTimestamp: number | null = null;
}

/** The user's function of an interval or as-of join. */
export class JoinFunction {
  private readonly applier: Applier;
  private readonly evidence: Evidence;
  private readonly ctx: JoinContext;
  private keyChunk = EMPTY_CHUNK;
  private keyOffset = 0;

  constructor({ node, out, evidence }: OperatorSetup<IntervalJoinOperation | AsOfJoinOperation>) {
    this.applier = new Applier(node.id, node.operation.apply, out);
    this.evidence = evidence;
    this.ctx = new JoinContext(out, () => keyAt(this.keyChunk, this.keyOffset));
  }

  /** Names the entry whose key the next calls are about. */
  useKeyOf(chunk: Chunk, at: number): void {
    this.keyChunk = chunk;
    this.keyOffset = at;
  }

  /** A missing side is null, and so is its time. */
  call(left: unknown, leftTime: number | null, right: unknown, rightTime: number | null, time: number): void {
    const { ctx } = this;
    ctx.leftTimestamp = leftTime;
    ctx.rightTimestamp = rightTime;
    ctx.timestamp = time;
    if (leftTime !== null && rightTime !== null) this.evidence.matches++;
    this.applier.toBoth(left, right, ctx);
  }
}
