import { defineJob, sliding } from 'sangam';
import { Order, Payment } from '../data/records.ts';
import { paidOrder } from '../data/rows.ts';
import { numberParam, read, write } from './endpoints.ts';

export default defineJob('sliding', (job) => {
  const rows = read(job, 'left', Order)
    .join(read(job, 'right', Payment))
    .where((order) => order.id)
    .equalTo((payment) => payment.orderId)
    .window(sliding(numberParam(job, 'sizeMs'), numberParam(job, 'slideMs')))
    .apply(paidOrder);
  write(job, rows);
});
