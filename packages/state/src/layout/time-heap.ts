import { outOfRange } from '@sangam/base';
import { doubledFloats } from './entry-list.ts';

/** A priority queue of numeric ids, by time and then by id. */
export class TimeHeap {
  size = 0;
  /** Time and id of each item, side by side. */
  private items = new Float64Array(8);

  get memoryBytes(): number {
    return 8 * this.items.length;
  }

  /** Infinity when the heap is empty. */
  get earliest(): number {
    return this.size === 0 ? Number.POSITIVE_INFINITY : (this.items[0] ?? outOfRange());
  }

  get firstId(): number {
    return this.items[1] ?? outOfRange();
  }

  push(time: number, id: number): void {
    if (this.size * 2 === this.items.length) this.items = doubledFloats(this.items);
    this.rise(this.size++, time, id);
  }

  /** Removes the first item and returns its id. */
  pop(): number {
    const { items } = this;
    const first = this.firstId;
    const size = --this.size;
    // The last item belongs near the bottom, so the hole goes all the way down before that item is compared.
    let hole = 0;
    for (let child = 1; child < size; child = hole * 2 + 1) {
      if (
        child + 1 < size &&
        this.follows(child, items[child * 2 + 2] ?? outOfRange(), items[child * 2 + 3] ?? outOfRange())
      )
        child++;
      this.move(child, hole);
      hole = child;
    }
    if (size > 0) this.rise(hole, items[size * 2] ?? outOfRange(), items[size * 2 + 1] ?? outOfRange());
    else if (items.length > 1024) this.items = new Float64Array(8);
    return first;
  }

  private rise(from: number, time: number, id: number): void {
    let hole = from;
    while (hole > 0 && this.follows((hole - 1) >> 1, time, id)) {
      this.move((hole - 1) >> 1, hole);
      hole = (hole - 1) >> 1;
    }
    this.items[hole * 2] = time;
    this.items[hole * 2 + 1] = id;
  }

  private follows(item: number, time: number, id: number): boolean {
    const itemTime = this.items[item * 2] ?? outOfRange();
    return itemTime > time || (itemTime === time && (this.items[item * 2 + 1] ?? outOfRange()) > id);
  }

  private move(from: number, to: number): void {
    this.items[to * 2] = this.items[from * 2] ?? outOfRange();
    this.items[to * 2 + 1] = this.items[from * 2 + 1] ?? outOfRange();
  }
}
