import { createHash } from 'node:crypto';

/** Random choices that a seed repeats. */
export class Dice {
  private rolls = 0;

  constructor(private readonly seed: string) {}

  /** A whole number from `least` to `most`. */
  between(least: number, most: number): number {
    const roll = createHash('sha256')
      .update(`${this.seed}:${this.rolls++}`)
      .digest()
      .readUInt32BE();
    return least + (roll % (most - least + 1));
  }

  /** Undefined only when there is nothing to pick. */
  pick<T>(items: readonly T[]): T | undefined {
    return items[this.between(0, Math.max(0, items.length - 1))];
  }

  /** Dice for work whose number of rolls depends on timing, and so must not disturb these. */
  fork(): Dice {
    return new Dice(`${this.seed}/${this.rolls++}`);
  }
}
