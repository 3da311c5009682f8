// avsc's reader trusts the lengths in a message: six bytes can keep it filling an array until memory runs out.
// This one checks every length.
import { utf8Of } from '../../formats/utf8.ts';
import { VarintReader } from '../records/varint.ts';
import { narrowed } from './avro-logical.ts';

/** Nulls and empty records take no bytes, so a message's size alone does not limit its items. */
const SPARE_ITEMS = 10_000;

export class AvroInput extends VarintReader {
  itemsLeft = this.bytes.length + SPARE_ITEMS;

  long(): number | bigint {
    const start = this.at;
    const rough = this.varint();
    if (Math.abs(rough) < 2 ** 52) return rough;
    let zigzag = 0n;
    for (let at = this.at - 1; at >= start; at--) zigzag = (zigzag << 7n) | BigInt(this.bytes.readUInt8(at) & 0x7f);
    return narrowed((zigzag >> 1n) ^ -(zigzag & 1n));
  }

  string(): string {
    return utf8Of(this.bytes, this.take(this.varint()), this.at);
  }

  copy(length: number): Uint8Array {
    return new Uint8Array(this.bytes.subarray(this.take(length), this.at));
  }

  choose<T>(choices: readonly T[]): T {
    const choice = choices[this.varint()];
    if (choice === undefined) throw new Error('it chooses a branch or symbol that the schema does not have');
    return choice;
  }

  items<T>(read: () => T): T[] {
    const items: T[] = [];
    for (let count = this.varint(); count !== 0; count = this.varint()) {
      // A negative count is followed by the block's size.
      if (count < 0) this.varint();
      this.itemsLeft -= Math.abs(count);
      if (this.itemsLeft < 0) throw new Error('it counts more items than it holds');
      for (let left = Math.abs(count); left > 0; left--) items.push(read());
    }
    return items;
  }
}
