import { draw, permute, pick, scatter, text, timeOf } from './random.ts';
import type { Order, Payment } from './records.ts';
import { paidOrder } from './rows.ts';
import type { Dataset, Scenario } from './scenario.ts';

/** Of orders, and of payments too, in a second of event time. */
export const ORDERS_PER_SECOND = 5000;
export const LONG_NOTE_BYTES = 2000;

const LANES = 16;
const METHODS = ['card', 'transfer', 'wallet', 'voucher'];

export interface OrdersShape {
  readonly events: number;
  /** No payment comes longer than this after its order. */
  readonly spanMs: number;
  readonly noteBytes?: number;
}

interface Orders<Left extends object = Order, Right extends object = Payment> extends Dataset<Left, Right> {
  /** The index of the order that a payment is for. It is negative for an order that is not in the input. */
  orderPaidBy(payment: number): number;
}

const orderId = (index: number): string => `ord-${scatter(index).toString(16).padStart(8, '0')}`;
const totalCents = (order: number): number => 500 + draw(order, 2, 50_000);

function order(index: number, id: string, at: number, noteBytes = 32): Order {
  return { id, customer: draw(index, 1, 1_000_000), totalCents: totalCents(index), note: text(index, noteBytes), at };
}

function payment(index: number, id: string, amountCents: number, at: number): Payment {
  return { orderId: id, method: pick(index, 3, METHODS), amountCents, reference: text(index, 20), at };
}

/**
 * Nine payments in ten are for an order of the input, and no order is paid twice. Indexes are dealt into lanes, and
 * each lane's payments pay its previous block of orders in a scrambled order. Blocks are from half the span down to
 * 1/256 of it, so most payments come soon and some reach back over the whole span.
 */
export function orders({ events, spanMs, noteBytes = 32 }: OrdersShape): Orders {
  const count = Math.floor(events / 2);
  const spanOrders = (spanMs * ORDERS_PER_SECOND) / 1000;

  function orderPaidBy(index: number): number {
    const lane = index % LANES;
    const blockSize = Math.max(1, Math.floor(spanOrders / LANES / 2 ** (1 + (lane >> 1))));
    const place = Math.floor(index / LANES);
    const block = Math.floor(place / blockSize);
    if (block === 0 || draw(index, 4, 10) === 0) return -1 - index;
    return ((block - 1) * blockSize + permute(place % blockSize, blockSize, block)) * LANES + lane;
  }

  function paymentAt(index: number): Payment {
    const paid = orderPaidBy(index);
    const shortfall = draw(index, 5, 50) === 0 ? 100 : 0;
    return payment(index, orderId(paid), totalCents(paid) - shortfall, timeOf(index, ORDERS_PER_SECOND));
  }

  return {
    name: `orders-${events}-${spanMs}-${noteBytes}`,
    left: { count, record: (index) => order(index, orderId(index), timeOf(index, ORDERS_PER_SECOND), noteBytes) },
    right: { count, record: paymentAt },
    orderPaidBy,
  };
}

export function* pairs<Left extends object, Right extends object>(
  dataset: Orders<Left, Right>,
): Generator<[Left, Right]> {
  const { left, right, orderPaidBy } = dataset;
  for (let index = 0; index < right.count; index++) {
    if (orderPaidBy(index) >= 0) yield [left.record(orderPaidBy(index)), right.record(index)];
  }
}

export function intervalScenario(shape: OrdersShape): Scenario {
  const dataset = orders(shape);
  return {
    job: 'interval',
    params: { lowerMs: 0, upperMs: shape.spanMs },
    dataset,
    *expectedRows() {
      for (const pair of pairs(dataset)) yield paidOrder(...pair);
    },
  };
}

export function slidingScenario(shape: OrdersShape, sizeMs: number, slideMs: number): Scenario {
  const dataset = orders(shape);
  return {
    job: 'sliding',
    params: { sizeMs, slideMs },
    dataset,
    *expectedRows() {
      for (const [first, second] of pairs(dataset)) {
        const lastStart = first.at - (first.at % slideMs);
        for (let start = lastStart; start + sizeMs > second.at; start -= slideMs) yield paidOrder(first, second);
      }
    },
  };
}

export function reconcileScenario(shape: OrdersShape): Scenario {
  const dataset = orders(shape);
  const { left, right, orderPaidBy } = dataset;
  return {
    job: 'reconcile',
    params: { waitMs: shape.spanMs },
    dataset,
    *expectedRows() {
      const isPaid = new Uint8Array(left.count);
      for (let index = 0; index < right.count; index++) {
        const { orderId: id, amountCents: cents } = right.record(index);
        const paid = orderPaidBy(index);
        if (paid >= 0) isPaid[paid] = 1;
        yield { id, outcome: paid < 0 ? 'unknown' : cents === totalCents(paid) ? 'paid' : 'short', cents };
      }
      for (let index = 0; index < left.count; index++) {
        if (!isPaid[index]) yield { id: orderId(index), outcome: 'unpaid', cents: totalCents(index) };
      }
    },
  };
}

/**
 * One record a millisecond on each side, taking `keys` keys in turn, and bounds that match only records exactly `held`
 * milliseconds apart. For any `keys` that divides `held` the state and the number of rows are the same.
 */
export function fewKeysScenario(events: number, held: number, keys: number): Scenario {
  const count = Math.floor(events / 2);
  const left = { count, record: (index: number) => order(index, orderId(index % keys), timeOf(index, 1000)) };
  const right = { count, record: (index: number) => payment(index, orderId(index % keys), 100, timeOf(index, 1000)) };
  return {
    job: 'interval',
    params: { lowerMs: held, upperMs: held },
    dataset: { name: `keys-${events}-${keys}`, left, right },
    *expectedRows() {
      for (let index = held; index < count; index++) yield paidOrder(left.record(index - held), right.record(index));
    },
  };
}
