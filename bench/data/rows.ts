// What a joined pair becomes. tools/flink/src/bench/Rows.java has the same fields in the same order.
import type { Auction, Bid, Order, Payment, Person } from './records.ts';

export function paidOrder({ id, customer }: Order, { method, amountCents, at }: Payment): object {
  return { id, customer, method, amountCents, paidAt: at };
}

export function newSeller({ id, name }: Person, auction: Auction): object {
  return { id, name, auction: auction.id, reserve: auction.reserve };
}

export function placedBid({ id, category }: Auction, { bidder, price }: Bid): object {
  return { auction: id, category, bidder, price };
}
