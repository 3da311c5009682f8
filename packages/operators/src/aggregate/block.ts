import { outOfRange } from '@sangam/base';
import { type ByteReader, type ByteWriter, type EntryRef, valueStartAt } from '@sangam/records';
import { type CellFormat, firstIndex } from '@sangam/state';
import { type Layout, Summary } from './summary.ts';

const BLOCK_BYTES = 160;
const SLICE_BYTES = 48;
/** Fewer slices than this are merged anew for each window. */
const MIN_REMEMBERED = 4;

/** The records of one key between two bounds of windows. */
export class Slice extends Summary {
  /** The tick of the clock at which its last change was, or is to be, given early. */
  tick = Number.NEGATIVE_INFINITY;

  constructor(
    layout: Layout,
    readonly start: number,
  ) {
    super(layout);
  }
}

/**
 * One key's slices for as long as a window lasts, so that each window is the tail of one block and the head of the
 * next. It remembers those as it merges them, and a window then takes a few merges however many slides it has.
 */
export class Block {
  /** The time of the earliest alarm that is set for it. */
  alarm = Number.POSITIVE_INFINITY;
  /** The tick at which its changes are to be given early. */
  tick = Number.POSITIVE_INFINITY;
  /** Whether the watermark is still to fire one of its windows. */
  isDue = false;
  /** In time order. */
  slices: Slice[] = [];
  sliceBytes = 0;
  /** The slices that have changed since it was tracked. */
  changes: Set<Slice> | undefined = undefined;
  /** The first slices, merged. */
  private head: { readonly summary: Summary; count: number } | undefined = undefined;
  /** The last slice, the last two, and so on. Null where that would take too much memory. */
  private tails: Summary[] | null | undefined = undefined;

  get first(): Slice {
    return this.slices[0] ?? outOfRange();
  }

  get last(): Slice {
    return this.slices[this.slices.length - 1] ?? outOfRange();
  }

  get memoryBytes(): number {
    // What it remembers comes and goes while it is only read, so room for that is counted from the start.
    return BLOCK_BYTES + this.sliceBytes * (this.slices.length < MIN_REMEMBERED ? 1 : 2);
  }

  /** The first slice that starts at or after a time. */
  firstFrom(time: number): Slice | undefined {
    return this.slices[this.indexFrom(time)];
  }

  /** Gives a slice that is about to change, or undefined if there is none with that start. */
  edit(start: number): Slice | undefined {
    const last = this.slices.length - 1;
    const index = last >= 0 && this.slices[last]?.start === start ? last : this.indexFrom(start);
    if (this.head !== undefined && index < this.head.count) this.head = undefined;
    this.tails = undefined;
    const slice = this.slices[index];
    if (slice?.start !== start) return undefined;
    this.changes?.add(slice);
    return slice;
  }

  /** For a slice that `edit` did not find. */
  insert(slice: Slice): Slice {
    // An array that grows is given room for seventeen.
    if (this.slices.length === 0) this.slices = [slice];
    else this.slices.splice(this.indexFrom(slice.start), 0, slice);
    this.sliceBytes += SLICE_BYTES + slice.memoryBytes;
    this.changes?.add(slice);
    return slice;
  }

  /** The slices that start before a time, merged. It is not to be changed. */
  before(time: number): Summary | undefined {
    const count = this.indexFrom(time);
    if (count < MIN_REMEMBERED) return this.merged(0, count);
    if (this.head === undefined || this.head.count > count)
      this.head = { summary: new Summary(this.first.layout), count: 0 };
    const { head } = this;
    while (head.count < count) head.summary.merge(this.slices[head.count++] ?? outOfRange());
    return head.summary;
  }

  /** The slices that start at or after a time, merged. It is not to be changed. */
  from(time: number): Summary | undefined {
    const { length } = this.slices;
    const index = this.indexFrom(time);
    if (this.tails === undefined && length - index >= MIN_REMEMBERED) this.tails = this.tailsFrom(index);
    return this.tails?.[length - index - 1] ?? this.merged(index, length);
  }

  private tailsFrom(first: number): Summary[] | null {
    const tails: Summary[] = [this.last];
    let bytes = 0;
    for (let index = this.slices.length - 2; index >= first; index--) {
      const slice = this.slices[index] ?? outOfRange();
      const tail = new Summary(slice.layout).merge(slice).merge(tails.at(-1) ?? outOfRange());
      bytes += tail.memoryBytes;
      if (bytes > 1.5 * this.sliceBytes) return null;
      tails.push(tail);
    }
    return tails;
  }

  private merged(first: number, end: number): Summary | undefined {
    if (end - first <= 1) return end > first ? this.slices[first] : undefined;
    const summary = new Summary(this.first.layout);
    for (let index = first; index < end; index++) summary.merge(this.slices[index] ?? outOfRange());
    return summary;
  }

  private indexFrom(time: number): number {
    const { slices } = this;
    return firstIndex(slices.length, (index) => (slices[index] ?? outOfRange()).start >= time);
  }
}

/** The alarm and the tick come first in a value and in a patch, so that a restore need decode no more. */
export function readTick({ chunk, at }: EntryRef): number {
  return chunk.view.getFloat64(valueStartAt(chunk, at) + 8, true);
}

/** A patch is laid out as a value is, with only the slices that have changed. */
export function blockFormatOf(layout: Layout): CellFormat<Block> {
  const apply = (reader: ByteReader, block: Block): Block => {
    block.alarm = reader.float64();
    block.tick = reader.float64();
    block.isDue = reader.uint8() === 1;
    for (let left = reader.int32(); left > 0; left--) {
      const start = reader.float64();
      const slice = block.edit(start) ?? block.insert(new Slice(layout, start));
      slice.tick = reader.float64();
      block.sliceBytes -= slice.memoryBytes;
      block.sliceBytes += slice.read(reader).memoryBytes;
    }
    return block;
  };
  return {
    write: (writer, block) => writeBlock(writer, block, block.slices, 'whole'),
    read: (reader) => apply(reader, new Block()),
    memoryBytesOf: (block) => block.memoryBytes,
    patches: {
      track(block) {
        for (const slice of block.changes ?? block.slices) slice.track();
        block.changes = new Set();
      },
      write(writer, block) {
        if (block.changes !== undefined) writeBlock(writer, block, [...block.changes], 'changes');
        return block.changes !== undefined;
      },
      apply,
    },
  };
}

function writeBlock(writer: ByteWriter, block: Block, slices: readonly Slice[], form: 'whole' | 'changes'): void {
  writer.float64(block.alarm);
  writer.float64(block.tick);
  writer.uint8(block.isDue ? 1 : 0);
  writer.uint32(slices.length);
  for (const slice of slices) {
    writer.float64(slice.start);
    writer.float64(slice.tick);
    slice.write(writer, form);
  }
}
