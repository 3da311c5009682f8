import type { JobNode, ProcessFunctions, UserFunction } from '@sangam/api';
import type { Clock } from '@sangam/base';
import { ProcessContext, synchronous, userFailure } from '@sangam/operators';
import type { NodeOutputs } from './node-outputs.ts';
import { NodeStage } from './node-stage.ts';

abstract class FunctionStage extends NodeStage {
  constructor(
    node: JobNode,
    out: NodeOutputs,
    private readonly fn: UserFunction<[record: unknown]>,
  ) {
    super(node, out);
  }

  protected call(value: unknown): unknown {
    const { fn } = this;
    this.recordsIn++;
    try {
      return synchronous(this.node.id, fn(value));
    } catch (error) {
      throw userFailure(this.node.id, error, value);
    }
  }
}

export class MapStage extends FunctionStage {
  record(value: unknown, time: number): void {
    this.out.emit(this.call(value), time);
  }
}

export class FilterStage extends FunctionStage {
  record(value: unknown, time: number): void {
    if (this.call(value)) this.out.emit(value, time);
  }
}

export class FlatMapStage extends FunctionStage {
  record(value: unknown, time: number): void {
    this.out.emitAll(this.call(value), time, value);
  }
}

export class ProcessStage extends NodeStage {
  private readonly ctx: ProcessContext;

  constructor(
    node: JobNode,
    out: NodeOutputs,
    private readonly functions: ProcessFunctions,
    clock: Clock,
  ) {
    super(node, out);
    this.ctx = new ProcessContext(out, clock);
  }

  record(value: unknown, time: number): void {
    const { ctx } = this;
    this.recordsIn++;
    ctx.timestamp = time;
    ctx.watermark = this.watermark;
    try {
      this.out.calls.begin();
      this.out.calls.endProcess(this.functions.record?.(value, ctx));
    } catch (error) {
      throw userFailure(this.node.id, error, value);
    }
  }
}
