import { defineJob, sliding } from 'sangam';
import { numberParam, read, write } from './endpoints.ts';
import { Order, Payment } from './records.ts';
import { paidOrder } from './rows.ts';

export default defineJob('sliding', (job) => {
  const rows = read(job, 'left', Order)
    .join(read(job, 'right', Payment))
    .where((order) => order.id)
    .equalTo((payment) => payment.orderId)
    .window(sliding(numberParam(job, 'sizeMs'), numberParam(job, 'slideMs')))
    .apply(paidOrder);
  write(job, rows);
});
