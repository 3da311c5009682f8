import { defineJob } from 'sangam';
import { numberParam, read, write } from './endpoints.ts';
import { Auction, Bid } from './records.ts';
import { placedBid } from './rows.ts';

export default defineJob('hot-bids', (job) => {
  const rows = read(job, 'left', Auction)
    .keyBy((auction) => auction.id)
    .intervalJoin(read(job, 'right', Bid).keyBy((bid) => bid.auction))
    .between(0, numberParam(job, 'upperMs'))
    .apply(placedBid);
  write(job, rows);
});
