import { defineJob } from 'sangam';
import { Auction, Bid } from '../data/records.ts';
import { placedBid } from '../data/rows.ts';
import { numberParam, read, write } from './endpoints.ts';

export default defineJob('hot-bids', (job) => {
  const rows = read(job, 'left', Auction)
    .keyBy((auction) => auction.id)
    .intervalJoin(read(job, 'right', Bid).keyBy((bid) => bid.auction))
    .between(0, numberParam(job, 'upperMs'))
    .apply(placedBid);
  write(job, rows);
});
