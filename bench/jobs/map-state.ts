import { defineJob, mapState } from 'sangam';
import { Purchase } from '../data/records.ts';
import { productId } from '../data/rows.ts';
import { numberParam, readBoth, write } from './endpoints.ts';

const bought = mapState<string, number>('bought');

export default defineJob('map-state', (job) => {
  const fillWith = numberParam(job, 'fillWith');
  const rows = readBoth(job, Purchase)
    .keyBy((purchase) => purchase.account)
    .process<object>(({ account, product }, ctx) => {
      const counts = ctx.state(bought);
      const earlier = counts.get(product);
      if (earlier === undefined) for (let other = 0; other < fillWith; other++) counts.set(productId(other), 0);
      const times = (earlier ?? 0) + 1;
      counts.set(product, times);
      ctx.emit({ account, product, times });
    });
  write(job, rows);
});
