import { count, defineJob, sliding, sum } from 'sangam';
import { Purchase } from '../data/records.ts';
import { numberParam, readBoth, write } from './endpoints.ts';

export default defineJob('sliding-aggregate', (job) => {
  const rows = readBoth(job, Purchase)
    .keyBy((purchase) => purchase.account)
    .window(sliding(numberParam(job, 'sizeMs'), numberParam(job, 'slideMs')))
    .aggregate({ count: count(), cents: sum((purchase) => purchase.cents) })
    .map(({ key, window, count, cents }) => ({ account: key, end: window.end, count, cents }));
  write(job, rows);
});
