import { type Batch, type Chunk, hashAt, hasNullKeyAt, lengthAt, timeAt, valueAt } from '@sangam/records';
import type { Collector } from './collector.ts';
import { KeySampler } from './key-sampler.ts';
import type { Side } from './side.ts';

class InputEvidence {
  records = 0;
  late = 0;
  maxLatenessMs = 0;
  nullKeys = 0;
  readonly keys = new KeySampler();

  observe({ chunk, start, end }: Batch, isKeyed: boolean): void {
    for (let at = start; at < end; at += lengthAt(chunk, at)) {
      this.records++;
      if (!isKeyed) continue;
      if (hasNullKeyAt(chunk, at)) this.nullKeys++;
      else this.keys.offer(hashAt(chunk, at), chunk, at);
    }
  }
}

/** What an operator has seen, for metrics and for telling why nothing comes out. */
export class Evidence {
  readonly inputs: readonly [InputEvidence, InputEvidence] = [new InputEvidence(), new InputEvidence()];
  matches = 0;

  constructor(private readonly out: Collector) {}

  /** Counts a late record and offers it on the late stream. A watermark lower by `byMs` would have let it in. */
  late(side: Side, chunk: Chunk, at: number, byMs: number): void {
    const input = this.inputs[side];
    input.late++;
    if (Number.isFinite(byMs)) input.maxLatenessMs = Math.max(input.maxLatenessMs, byMs);
    const output = side === 0 ? 'late-left' : 'late-right';
    if (this.out.isConsumed(output)) this.out.emitTo(output, valueAt(chunk, at), timeAt(chunk, at));
  }
}
