import { type Batch, Cursor } from '@sangam/records';
import { KeySampler } from './key-sampler.ts';

/** What has come in on one input of an operator, for metrics and for telling why nothing comes out. */
export class InputCounts {
  records = 0;
  nullKeys = 0;
  readonly keys = new KeySampler();

  observe(batch: Batch, isKeyed: boolean): void {
    for (const entry = new Cursor(batch); entry.next(); ) {
      this.records++;
      if (!isKeyed) continue;
      if (entry.hasNullKey) this.nullKeys++;
      else this.keys.offer(entry);
    }
  }
}
