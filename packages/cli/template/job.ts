import { defineJob, fromFile } from 'sangam';
import { z } from 'zod';

const Order = z.object({ id: z.string(), customer: z.string(), total: z.number(), at: z.string() });
const Payment = z.object({ orderId: z.string(), method: z.string(), at: z.string() });

// Each order comes out with the payment that followed it within 15 minutes, or as unpaid.
export default defineJob('paid-orders', (job) => {
  const orders = job.source('orders', fromFile('data/orders.jsonl', { schema: Order }), {
    timestamp: (order) => order.at,
  });
  const payments = job.source('payments', fromFile('data/payments.csv', { schema: Payment }), {
    timestamp: (payment) => payment.at,
  });

  const ordersById = orders.keyBy((order) => order.id);
  const paymentsByOrder = payments.keyBy((payment) => payment.orderId);

  ordersById
    .intervalJoin(paymentsByOrder, 'left')
    .between('0s', '15m')
    .apply((order, payment) => ({ order: order.id, total: order.total, paidBy: payment?.method ?? null }))
    .name('match-payments')
    .print();
});
