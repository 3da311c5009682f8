import { broken } from '@sangam/base';
import { type EntryRef, hashAt, keyAt, lengthAt, type Side, valueAt } from '@sangam/records';

/** The records of one key, for each side in order of arrival. */
export class KeyRows {
  constructor(
    readonly lefts: EntryRef[],
    readonly rights: EntryRef[],
  ) {}

  get first(): EntryRef {
    return this.lefts[0] ?? this.rights[0] ?? broken('a key has rows');
  }

  get hash(): number {
    const { chunk, at } = this.first;
    return hashAt(chunk, at);
  }

  get key(): unknown {
    const { chunk, at } = this.first;
    return keyAt(chunk, at);
  }

  get bytes(): number {
    let bytes = 0;
    for (const { chunk, at } of this.lefts) bytes += lengthAt(chunk, at);
    for (const { chunk, at } of this.rights) bytes += lengthAt(chunk, at);
    return bytes;
  }

  values(side: Side): unknown[] {
    return (side === 0 ? this.lefts : this.rights).map(decode);
  }
}

function decode({ chunk, at }: EntryRef): unknown {
  return valueAt(chunk, at);
}
