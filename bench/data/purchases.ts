// One stream of purchases, dealt to the two sides in turn. What the jobs on it write does not depend on the order in
// which a key's records arrive.
import { outOfRange } from '@sangam/base';
import { draw, START_MS, scatter, text, timeOf } from './random.ts';
import type { Purchase } from './records.ts';
import { NOTE_START, productId } from './rows.ts';
import type { Dataset, Scenario } from './scenario.ts';

const PURCHASES_PER_SECOND = 10_000;

interface Shape {
  readonly events: number;
  readonly accounts: number;
  readonly products?: number;
  readonly noteBytes?: number;
}

const accountId = (account: number): string => `acc-${scatter(account).toString(16).padStart(8, '0')}`;

/** Accounts and products are drawn evenly, so that no cache is favoured. */
class Purchases implements Dataset<Purchase, Purchase> {
  readonly name: string;
  readonly count: number;
  readonly left;
  readonly right;

  constructor(private readonly shape: Required<Shape>) {
    const count = Math.floor(shape.events / 2);
    this.name = `purchases-${shape.events}-${shape.accounts}-${shape.products}-${shape.noteBytes}`;
    this.count = 2 * count;
    this.left = { count, record: (index: number) => this.at(2 * index) };
    this.right = { count, record: (index: number) => this.at(2 * index + 1) };
  }

  account(index: number): number {
    return draw(index, 1, this.shape.accounts);
  }

  product(index: number): number {
    return draw(index, 2, this.shape.products);
  }

  at(index: number): Purchase {
    return {
      account: accountId(this.account(index)),
      product: productId(this.product(index)),
      cents: 100 + draw(index, 3, 10_000),
      note: text(this.account(index), this.shape.noteBytes),
      at: timeOf(index, PURCHASES_PER_SECOND),
    };
  }
}

const purchases = (shape: Shape): Purchases => new Purchases({ products: 100, noteBytes: 24, ...shape });

function increment(counts: Uint32Array | Float64Array, place: number, by = 1): number {
  counts[place] = (counts[place] ?? outOfRange()) + by;
  return counts[place];
}

/** With `isFilled`, an account's map has every product from its first record on. */
export function mapStateScenario(shape: Shape & { products: number }, isFilled = false): Scenario {
  const dataset = purchases(shape);
  return {
    job: 'map-state',
    params: { fillWith: isFilled ? shape.products : 0 },
    dataset,
    *expectedRows() {
      const counts = new Uint32Array(shape.accounts * shape.products);
      for (let index = 0; index < dataset.count; index++) {
        const { account, product } = dataset.at(index);
        yield {
          account,
          product,
          times: increment(counts, dataset.account(index) * shape.products + dataset.product(index)),
        };
      }
    },
  };
}

export function profilesScenario(shape: Shape): Scenario {
  const dataset = purchases(shape);
  return {
    job: 'profiles',
    params: {},
    dataset,
    *expectedRows() {
      const counts = new Uint32Array(shape.accounts);
      for (let index = 0; index < dataset.count; index++) {
        const { account, note } = dataset.at(index);
        const times = increment(counts, dataset.account(index));
        yield { account, times, earlier: times === 1 ? '' : note.slice(0, NOTE_START) };
      }
    },
  };
}

export function slidingAggregateScenario(shape: Shape, sizeMs: number, slideMs: number): Scenario {
  const dataset = purchases(shape);
  const slides = sizeMs / slideMs;
  return {
    job: 'sliding-aggregate',
    params: { sizeMs, slideMs },
    dataset,
    *expectedRows() {
      const slideOf = (at: number): number => Math.floor((at - START_MS) / slideMs);
      const windows = slideOf(dataset.at(dataset.count - 1).at) + slides;
      const counts = new Uint32Array(shape.accounts * windows);
      const sums = new Float64Array(counts.length);
      for (let index = 0; index < dataset.count; index++) {
        const { cents, at } = dataset.at(index);
        const first = dataset.account(index) * windows + slideOf(at);
        for (let place = first; place < first + slides; place++) {
          increment(counts, place);
          increment(sums, place, cents);
        }
      }
      for (const [place, count] of counts.entries()) {
        const end = START_MS + ((place % windows) + 1) * slideMs;
        if (count > 0) yield { account: accountId(Math.floor(place / windows)), end, count, cents: sums[place] };
      }
    },
  };
}
