import { defineJob, tumbling } from 'sangam';
import { numberParam, read, write } from './endpoints.ts';
import { Auction, Person } from './records.ts';
import { newSeller } from './rows.ts';

export default defineJob('tumbling', (job) => {
  const rows = read(job, 'left', Person)
    .join(read(job, 'right', Auction))
    .where((person) => person.id)
    .equalTo((auction) => auction.seller)
    .window(tumbling(numberParam(job, 'sizeMs')))
    .apply(newSeller);
  write(job, rows);
});
