import { defineJob } from 'sangam';
import { numberParam, read, write } from './endpoints.ts';
import { Order, Payment } from './records.ts';
import { paidOrder } from './rows.ts';

export default defineJob('interval', (job) => {
  const rows = read(job, 'left', Order)
    .keyBy((order) => order.id)
    .intervalJoin(read(job, 'right', Payment).keyBy((payment) => payment.orderId))
    .between(numberParam(job, 'lowerMs'), numberParam(job, 'upperMs'))
    .apply(paidOrder);
  write(job, rows);
});
