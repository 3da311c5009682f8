import { outOfRange } from '@sangam/base';
import { avalanche } from '@sangam/records';

const BITS_PER_HASH = 20;
const WORDS_PER_BLOCK = 8;

/** A Bloom filter whose bits for one hash share a cache line. It errs about once in 2,000 look-ups. */
export class HashFilter {
  private readonly words: Int32Array;
  private readonly blocks: number;

  constructor(hashCount: number) {
    this.blocks = Math.ceil((hashCount * BITS_PER_HASH) / (32 * WORDS_PER_BLOCK)) || 1;
    this.words = new Int32Array(this.blocks * WORDS_PER_BLOCK);
  }

  get memoryBytes(): number {
    return 4 * this.words.length;
  }

  add(hash: number): void {
    const start = this.blockOf(hash);
    for (let word = start, bits = hash; word < start + WORDS_PER_BLOCK; word++) {
      bits = nextBits(bits);
      this.words[word] = (this.words[word] ?? outOfRange()) | (1 << (bits >>> 27));
    }
  }

  mayHave(hash: number): boolean {
    const start = this.blockOf(hash);
    let bits = hash;
    // Four words are tested at a time: a branch on each would be mispredicted too often.
    for (let half = start; half < start + WORDS_PER_BLOCK; half += 4) {
      let present = 1;
      for (let word = half; word < half + 4; word++) {
        bits = nextBits(bits);
        present &= (this.words[word] ?? outOfRange()) >>> (bits >>> 27);
      }
      if (present === 0) return false;
    }
    return true;
  }

  private blockOf(hash: number): number {
    return (((avalanche(hash) >>> 1) * (this.blocks / 2 ** 31)) | 0) * WORDS_PER_BLOCK;
  }
}

function nextBits(bits: number): number {
  return (Math.imul(bits, 0x2c9277b5) + 0x3c6ef35f) | 0;
}
