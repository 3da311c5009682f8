// The orders and payments of orders.ts, with the same keys and times, in other forms.
import { type OrdersShape, orders, pairs } from './orders.ts';
import { draw, pick, scatter, text } from './random.ts';
import type { Order, Payment } from './records.ts';
import type { Extras, NestedOrder, NestedPayment } from './rich-records.ts';
import { paidNestedOrder, paidSparseOrder } from './rows.ts';
import type { Scenario } from './scenario.ts';

const NAMES = ['Zoë Müller', 'José Álvarez', '山田 太郎', 'Ольга Иванова', 'Priya Nair', 'Łukasz Wójcik', 'Sam Lee'];
const CITIES = ['São Paulo', 'Zürich', '東京', 'Kraków', 'Chennai', 'İstanbul', 'Leeds'];
const NOTES = ['', 'Leave at the door', 'Ring "Flat 2"\nthen wait', 'Geschenk für Jörg 🎁', 'Livrer après 18 h'];
const TAGS = ['mobile', 'returning', 'promo'];
const RULES = ['velocity', 'address', 'device'];

function extras(index: number, field: number): Extras {
  const present = draw(index, field, 2048);
  const all: Required<Extras> = {
    coupon: text(index, 8),
    channel: pick(index, 11, ['web', 'app', 'shop']),
    gift: draw(index, 12, 2) === 0,
    priority: draw(index, 13, 5),
    campaign: text(index, 6),
    device: pick(index, 14, ['ios', 'android', 'desktop']),
    points: draw(index, 15, 10_000),
    region: pick(index, 16, ['eu', 'us', 'apac']),
    express: draw(index, 17, 2) === 0,
    agent: draw(index, 18, 500),
    locale: pick(index, 19, ['en-GB', 'de-DE', 'ja-JP']),
  };
  return Object.fromEntries(Object.entries(all).filter((_, bit) => present & (1 << bit)));
}

/** Never whole, since Java and JavaScript write a whole double differently. */
const money = (cents: number): number => (cents % 100 === 0 ? cents + 1 : cents) / 100;
const counted = <T>(length: number, make: (place: number) => T): T[] => Array.from({ length }, (_, at) => make(at));

function nestedOrder({ id, at, customer }: Order, index: number): NestedOrder {
  const tier = ([undefined, 'silver', 'gold'] as const)[draw(index, 21, 3)];
  return {
    id,
    at: new Date(at).toISOString(),
    customer: { id: customer, name: pick(index, 20, NAMES), tier },
    items: counted(1 + draw(index, 22, 4), (place) => ({
      sku: `SKU-${draw(index, 30 + place, 100_000)}`,
      quantity: 1 + draw(index, 40 + place, 3),
      price: money(99 + draw(index, 50 + place, 20_000)),
    })),
    shipTo: {
      city: pick(index, 23, CITIES),
      lat: (draw(index, 24, 180e6) - 90e6) / 1e6,
      lon: (draw(index, 25, 360e6) - 180e6) / 1e6,
    },
    tags: TAGS.slice(draw(index, 26, 4)),
    note: pick(index, 27, NOTES),
    coupon: draw(index, 28, 4) === 0 ? text(index, 8) : undefined,
  };
}

function nestedPayment({ orderId, at, method, amountCents, reference }: Payment, index: number): NestedPayment {
  return {
    orderId,
    at: new Date(at).toISOString(),
    amount: { value: money(amountCents), currency: pick(index, 20, ['EUR', 'USD', 'JPY']) },
    method,
    card: method === 'card' ? { brand: 'visa', last4: `${1000 + draw(index, 21, 9000)}` } : null,
    payer: { name: pick(index, 22, NAMES), city: pick(index, 23, CITIES) },
    checks: RULES.slice(draw(index, 24, 3)).map((rule, place) => {
      // A computed double, which takes all 16 or 17 digits.
      const score = scatter(index * 4 + place) / 2 ** 32;
      return { rule, score, passed: score < 0.98 };
    }),
    reference,
  };
}

function restyled<Left extends object, Right extends object>(
  job: string,
  shape: OrdersShape,
  order: (flat: Order, index: number) => Left,
  payment: (flat: Payment, index: number) => Right,
  row: (order: Left, payment: Right) => object,
): Scenario {
  const flat = orders(shape);
  const dataset = {
    ...flat,
    name: `${job}-${flat.name}`,
    left: { count: flat.left.count, record: (index: number) => order(flat.left.record(index), index) },
    right: { count: flat.right.count, record: (index: number) => payment(flat.right.record(index), index) },
  };
  return {
    job,
    params: { upperMs: shape.spanMs },
    dataset,
    *expectedRows() {
      for (const pair of pairs(dataset)) yield row(...pair);
    },
  };
}

export function sparseScenario(shape: OrdersShape): Scenario {
  return restyled(
    'sparse',
    shape,
    (order, index) => ({ ...order, ...extras(index, 9) }),
    (payment, index) => ({ ...payment, ...extras(index, 10) }),
    paidSparseOrder,
  );
}

export function nestedScenario(shape: OrdersShape): Scenario {
  return restyled('nested', shape, nestedOrder, nestedPayment, paidNestedOrder);
}
