import { defineJob, tumbling } from 'sangam';
import { Auction, Person } from '../data/records.ts';
import { newSeller } from '../data/rows.ts';
import { numberParam, read, write } from './endpoints.ts';

export default defineJob('tumbling', (job) => {
  const rows = read(job, 'left', Person)
    .join(read(job, 'right', Auction))
    .where((person) => person.id)
    .equalTo((auction) => auction.seller)
    .window(tumbling(numberParam(job, 'sizeMs')))
    .apply(newSeller);
  write(job, rows);
});
