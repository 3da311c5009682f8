import assert from 'node:assert/strict';
import { test } from 'node:test';
import { testJob } from 'sangam/testing';
import job from './job.ts';

const order = { id: 'o-1', customer: 'c-1', total: 25, at: '2025-03-01T10:00:00Z' };

test('an order meets its payment', async (t) => {
  const run = await testJob(job);
  t.after(() => run.close());

  await run.push('orders', order);
  await run.push('payments', { orderId: 'o-1', method: 'card', at: '2025-03-01T10:05:00Z' });

  const results = run.output('print').map(({ value }) => value);
  assert.deepEqual(results, [{ order: 'o-1', total: 25, paidBy: 'card' }]);
});

test('an order is unpaid once 15 minutes have passed', async (t) => {
  const run = await testJob(job);
  t.after(() => run.close());

  await run.push('orders', order);
  assert.deepEqual(run.output('print'), []);

  await run.watermark('orders', Date.parse('2025-03-01T10:16:00Z'));
  await run.watermark('payments', Date.parse('2025-03-01T10:16:00Z'));

  const results = run.output('print').map(({ value }) => value);
  assert.deepEqual(results, [{ order: 'o-1', total: 25, paidBy: null }]);
});
