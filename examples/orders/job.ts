// Tells of each order whether it was paid within ten seconds. generate.ts feeds it.
import { defineJob, fromKafka, toKafka } from 'sangam';
import { Order, Payment } from './records.ts';

export default defineJob('paid-orders', (job) => {
  const brokers = job.params.brokers ?? 'localhost:9092';
  // When the topics go quiet, time moves on with the clock, so the last unpaid orders are reported too.
  const time = { outOfOrderness: '5s', idleAfter: '5s', followClock: true };

  const orders = job.source('orders', fromKafka({ brokers, topic: 'orders', schema: Order }), {
    timestamp: (order) => order.at,
    ...time,
  });
  const payments = job.source('payments', fromKafka({ brokers, topic: 'payments', schema: Payment }), {
    timestamp: (payment) => payment.at,
    ...time,
  });

  const paymentsByOrder = payments.keyBy((payment) => payment.orderId);
  orders
    .keyBy((order) => order.id)
    .intervalJoin(paymentsByOrder, 'left')
    .between('0s', '10s')
    .apply((order, payment) => ({ id: order.id, total: order.total, paid: payment !== null }))
    .name('match-payments')
    .sink('results', toKafka({ brokers, topic: 'paid-orders', key: (result) => result.id }));
});
