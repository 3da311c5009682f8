import { defineJob } from 'sangam';
import { SparseOrder, SparsePayment } from '../data/rich-records.ts';
import { paidSparseOrder } from '../data/rows.ts';
import { numberParam, read, write } from './endpoints.ts';

export default defineJob('sparse', (job) => {
  const rows = read(job, 'left', SparseOrder)
    .keyBy((order) => order.id)
    .intervalJoin(read(job, 'right', SparsePayment).keyBy((payment) => payment.orderId))
    .between(0, numberParam(job, 'upperMs'))
    .apply(paidSparseOrder);
  write(job, rows);
});
