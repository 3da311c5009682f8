import { defineJob } from 'sangam';
import { NestedOrder, NestedPayment } from '../data/rich-records.ts';
import { paidNestedOrder } from '../data/rows.ts';
import { numberParam, read, write } from './endpoints.ts';

export default defineJob('nested', (job) => {
  const rows = read(job, 'left', NestedOrder)
    .keyBy((order) => order.id)
    .intervalJoin(read(job, 'right', NestedPayment).keyBy((payment) => payment.orderId))
    .between(0, numberParam(job, 'upperMs'))
    .apply(paidNestedOrder);
  write(job, rows);
});
