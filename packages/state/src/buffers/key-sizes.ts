import { broken, sumOf } from '@sangam/base';
import { avalanche, type Chunk, keyAt, keyBytesAt, lengthAt } from '@sangam/records';
import type { StateSpace } from '../state-space.ts';

/** A key at the limit has about this many samples, so that its estimate is good to a tenth or so. */
const SAMPLES_AT_LIMIT = 128;

/** Estimates how much each key has in its windows, from a sample of the bytes: a pane buffer keeps nothing for each key. */
export class KeySizes {
  private readonly stepBytes: number;
  private untilSampleBytes: number;
  private draws = 0;
  /** For each key that was sampled, its bytes by pane. */
  private readonly keys = new Map<string, { readonly key: unknown; readonly panes: Map<number, number> }>();
  private readonly keysOfPane = new Map<number, Set<string>>();

  constructor(
    private readonly space: StateSpace,
    private readonly panesPerWindow: number,
  ) {
    this.stepBytes = space.backend.keyLimitBytes / SAMPLES_AT_LIMIT;
    this.untilSampleBytes = this.stepBytes;
  }

  count(chunk: Chunk, at: number, pane: number): void {
    this.untilSampleBytes -= lengthAt(chunk, at);
    if (this.untilSampleBytes < 0) this.sample(chunk, at, pane);
  }

  forget(pane: number): void {
    for (const id of this.keysOfPane.get(pane) ?? []) {
      const { key, panes } = this.keys.get(id) ?? broken('a sampled key is listed');
      panes.delete(pane);
      this.report(id, key, panes);
      if (panes.size === 0) this.keys.delete(id);
    }
    this.keysOfPane.delete(pane);
  }

  private sample(chunk: Chunk, at: number, pane: number): void {
    const id = keyBytesAt(chunk, at);
    const sampled = this.keys.get(id) ?? { key: keyAt(chunk, at), panes: new Map<number, number>() };
    const { key, panes } = sampled;
    this.keys.set(id, sampled);
    this.keysOfPane.set(pane, (this.keysOfPane.get(pane) ?? new Set<string>()).add(id));
    while (this.untilSampleBytes < 0) {
      panes.set(pane, (panes.get(pane) ?? 0) + this.stepBytes);
      // Uneven steps do not keep time with a pattern in the data.
      this.untilSampleBytes += this.stepBytes * (1 + avalanche(++this.draws) / 2 ** 32);
    }
    this.report(id, key, panes);
  }

  private report(id: string, key: unknown, panes: ReadonlyMap<number, number>): void {
    const sizes = [...panes].sort(([a], [b]) => a - b);
    const { largeKeys } = this.space;
    let mostBytes = 0;
    if (sumOf(sizes, ([, bytes]) => bytes) > largeKeys.fromBytes) {
      let first = 0;
      let windowBytes = 0;
      for (const [pane, bytes] of sizes) {
        windowBytes += bytes;
        for (
          let oldest = sizes[first];
          oldest !== undefined && oldest[0] <= pane - this.panesPerWindow;
          oldest = sizes[++first]
        ) {
          windowBytes -= oldest[1];
        }
        mostBytes = Math.max(mostBytes, windowBytes);
      }
    }
    largeKeys.note(id, mostBytes, () => key);
  }
}
