import { z } from 'zod';

const [text, number] = [z.string(), z.number()];

export const Order = z.object({ id: text, customer: number, totalCents: number, note: text, at: number });
export const Payment = z.object({ orderId: text, method: text, amountCents: number, reference: text, at: number });
export const Person = z.object({ id: number, name: text, email: text, city: text, at: number });
export const Auction = z.object({
  id: number,
  seller: number,
  item: text,
  category: number,
  reserve: number,
  at: number,
});
export const Bid = z.object({ auction: number, bidder: number, price: number, url: text, at: number });
export const Visit = z.object({ user: text, url: text, referrer: text, at: number });
export const Purchase = z.object({ account: text, product: text, cents: number, note: text, at: number });

export type Order = z.infer<typeof Order>;
export type Payment = z.infer<typeof Payment>;
export type Person = z.infer<typeof Person>;
export type Auction = z.infer<typeof Auction>;
export type Bid = z.infer<typeof Bid>;
export type Visit = z.infer<typeof Visit>;
export type Purchase = z.infer<typeof Purchase>;
