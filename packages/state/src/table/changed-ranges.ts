const RANGES = 4096;

/**
 * Which stretches of a table's hashes have changed, so that a checkpoint need not look at every cell. A list of the cells
 * would keep alive all those that have been deleted since.
 */
export class ChangedRanges {
  private readonly marks = new Uint8Array(RANGES);
  private readonly shift: number;

  constructor(
    private readonly firstHash: number,
    private readonly endHash: number,
  ) {
    this.shift = 32 - Math.clz32((endHash - firstHash - 1) / RANGES);
  }

  mark(hash: number): void {
    this.marks[(hash - this.firstHash) >>> this.shift] = 1;
  }

  /** The marked ranges in order, with neighbours joined. It forgets them. */
  take(): [firstHash: number, endHash: number][] {
    const { marks } = this;
    const hashAt = (range: number): number => Math.min(this.endHash, this.firstHash + range * 2 ** this.shift);
    const ranges: [number, number][] = [];
    for (let first = marks.indexOf(1); first !== -1; ) {
      let end = first;
      while (marks[end] === 1) marks[end++] = 0;
      ranges.push([hashAt(first), hashAt(end)]);
      first = marks.indexOf(1, end);
    }
    return ranges;
  }
}
