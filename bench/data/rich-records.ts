// Records as applications send them, beside the flat ones of records.ts.
import { z } from 'zod';
import { Order, Payment } from './records.ts';

const [text, number, flag] = [z.string(), z.number(), z.boolean()];

/** Any subset of these may be present, which makes 2,048 forms. */
const Extras = z
  .object({
    coupon: text,
    channel: text,
    gift: flag,
    priority: number,
    campaign: text,
    device: text,
    points: number,
    region: text,
    express: flag,
    agent: number,
    locale: text,
  })
  .partial();

export const SparseOrder = Order.extend(Extras.shape);
export const SparsePayment = Payment.extend(Extras.shape);

export const NestedOrder = z.object({
  id: text,
  at: text,
  customer: z.object({ id: number, name: text, tier: z.enum(['silver', 'gold']).optional() }),
  items: z.array(z.object({ sku: text, quantity: number, price: number })),
  shipTo: z.object({ city: text, lat: number, lon: number }),
  tags: z.array(text),
  note: text,
  coupon: text.optional(),
});

export const NestedPayment = z.object({
  orderId: text,
  at: text,
  amount: z.object({ value: number, currency: text }),
  method: text,
  card: z.object({ brand: text, last4: text }).nullable(),
  payer: z.object({ name: text, city: text }),
  checks: z.array(z.object({ rule: text, score: number, passed: flag })),
  reference: text,
});

export type Extras = z.infer<typeof Extras>;
export type SparseOrder = z.infer<typeof SparseOrder>;
export type SparsePayment = z.infer<typeof SparsePayment>;
export type NestedOrder = z.infer<typeof NestedOrder>;
export type NestedPayment = z.infer<typeof NestedPayment>;
