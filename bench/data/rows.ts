// What the jobs write. tools/flink/src/bench/Rows.java has the same fields in the same order.
import type { Auction, Bid, Order, Payment, Person } from './records.ts';
import type { NestedOrder, NestedPayment, SparseOrder, SparsePayment } from './rich-records.ts';

/** How much of a kept note a row shows. */
export const NOTE_START = 8;

export const productId = (product: number): string => `product-${product}`;

export function paidOrder({ id, customer }: Order, { method, amountCents, at }: Payment): object {
  return { id, customer, method, amountCents, paidAt: at };
}

export function newSeller({ id, name }: Person, auction: Auction): object {
  return { id, name, auction: auction.id, reserve: auction.reserve };
}

export function placedBid({ id, category }: Auction, { bidder, price }: Bid): object {
  return { auction: id, category, bidder, price };
}

export function paidSparseOrder({ id, customer, coupon }: SparseOrder, payment: SparsePayment): object {
  const { method, amountCents, channel, at } = payment;
  return { id, customer, coupon, method, amountCents, channel, paidAt: at };
}

export function paidNestedOrder({ id, customer, items, shipTo, note }: NestedOrder, payment: NestedPayment): object {
  const { amount, checks, at } = payment;
  return {
    id,
    name: customer.name,
    city: shipTo.city,
    skus: items.map((item) => item.sku),
    note,
    amount,
    passed: checks.every((check) => check.passed),
    paidAt: at,
  };
}
