// coGroup sees both sides of a key and window at once. Here it compares what was sold with what was restocked each hour.
import { defineJob, fromElements, tumbling } from 'sangam';

const sold = [
  { item: 'tea', units: 3, at: '2021-03-26 09:10' },
  { item: 'tea', units: 4, at: '2021-03-26 09:40' },
  { item: 'rice', units: 1, at: '2021-03-26 09:45' },
];
const restocked = [
  { item: 'tea', units: 5, at: '2021-03-26 09:30' },
  { item: 'tea', units: 9, at: '2021-03-26 10:05' },
];

const total = (rows: readonly { units: number }[]) => rows.reduce((sum, row) => sum + row.units, 0);

export default defineJob('co-group', (job) => {
  const sales = job.source('sales', fromElements(sold), { timestamp: (sale) => sale.at });
  const deliveries = job.source('deliveries', fromElements(restocked), { timestamp: (delivery) => delivery.at });

  sales
    .coGroup(deliveries)
    .where((sale) => sale.item)
    .equalTo((delivery) => delivery.item)
    .window(tumbling('1h'))
    .apply((out, into, ctx) => ({
      item: ctx.key,
      hour: new Date(ctx.window.start).getUTCHours(),
      change: total(into) - total(out),
    }))
    .print();
});
