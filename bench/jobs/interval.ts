import { defineJob } from 'sangam';
import { Order, Payment } from '../data/records.ts';
import { paidOrder } from '../data/rows.ts';
import { numberParam, read, write } from './endpoints.ts';

export default defineJob('interval', (job) => {
  const rows = read(job, 'left', Order)
    .keyBy((order) => order.id)
    .intervalJoin(read(job, 'right', Payment).keyBy((payment) => payment.orderId))
    .between(numberParam(job, 'lowerMs'), numberParam(job, 'upperMs'))
    .apply(paidOrder);
  write(job, rows);
});
