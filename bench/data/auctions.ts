// Shaped like the Nexmark benchmark: people, auctions and bids in the ratio 1 : 3 : 46. Three auctions in four have the
// hot seller of the moment, and one bid in two is for the hot auction.

import { draw, pick, text, timeOf } from './random.ts';
import type { Auction, Bid, Person } from './records.ts';
import { newSeller, placedBid } from './rows.ts';
import type { Scenario, Side } from './scenario.ts';

/** The hot seller or auction is the latest whose id is a multiple of this. */
const HOT_EVERY = 100;
const ACTIVE_PEOPLE = 1000;
const OPEN_AUCTIONS = 100;
const CITIES = ['Phoenix', 'Los Angeles', 'San Francisco', 'Boise', 'Portland', 'Bend', 'Redmond', 'Seattle'];

function hotOrRecent(index: number, latest: number, hotInFour: number, recent: number): number {
  if (draw(index, 1, 4) < hotInFour) return latest - (latest % HOT_EVERY);
  return latest - draw(index, 2, Math.min(latest + 1, recent));
}

function auctions(count: number, perSecond: number): Side<Auction> {
  return {
    count,
    record: (id) => ({
      id,
      seller: hotOrRecent(id, Math.floor(id / 3), 3, ACTIVE_PEOPLE),
      item: text(id, 32),
      category: 10 + draw(id, 3, 5),
      reserve: 100 + draw(id, 4, 1_000_000),
      at: timeOf(id, perSecond),
    }),
  };
}

/** Query 8: people who opened an auction in the window in which they joined. */
export function newSellersScenario(events: number, sizeMs: number): Scenario {
  const left: Side<Person> = {
    count: Math.floor(events / 4),
    record: (id) => ({
      id,
      name: text(id, 14),
      email: `${text(id, 12)}@example.com`,
      city: pick(id, 1, CITIES),
      at: timeOf(id, 2500),
    }),
  };
  const right = auctions(left.count * 3, 7500);
  return {
    job: 'tumbling',
    params: { sizeMs },
    dataset: { name: `sellers-${events}`, left, right },
    *expectedRows() {
      for (let index = 0; index < right.count; index++) {
        const auction = right.record(index);
        const person = left.record(auction.seller);
        if (Math.floor(person.at / sizeMs) === Math.floor(auction.at / sizeMs)) yield newSeller(person, auction);
      }
    },
  };
}

export function hotBidsScenario(events: number, upperMs: number): Scenario {
  const rounds = Math.floor(events / 49);
  const left = auctions(rounds * 3, 600);
  const right: Side<Bid> = {
    count: rounds * 46,
    record: (index) => ({
      auction: hotOrRecent(index, Math.floor((index * 3) / 46), 2, OPEN_AUCTIONS),
      bidder: draw(index, 3, 100_000),
      price: 100 + draw(index, 4, 1_000_000),
      url: `https://example.com/item/${text(index, 20)}`,
      at: timeOf(index, 9200),
    }),
  };
  return {
    job: 'hot-bids',
    params: { upperMs },
    dataset: { name: `bids-${events}`, left, right },
    *expectedRows() {
      for (let index = 0; index < right.count; index++) {
        const bid = right.record(index);
        const auction = left.record(bid.auction);
        if (bid.at >= auction.at && bid.at <= auction.at + upperMs) yield placedBid(auction, bid);
      }
    },
  };
}
