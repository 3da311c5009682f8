// An interval join that never ends, for watching state, checkpoints and recovery. It holds the latest `held` orders, and
// pays one of those for every tenth order.
import { defineJob } from 'sangam';
import { draw, START_MS, text } from '../data/random.ts';
import { marksSink, pacedSource } from './endless.ts';
import { numberParam } from './endpoints.ts';

export default defineJob('endless-orders', (job) => {
  const held = numberParam(job, 'held');
  const noteBytes = numberParam(job, 'noteBytes');

  const source = pacedSource(job, (id) => {
    const order = { isOrder: true, id, note: text(id, noteBytes), at: START_MS + id };
    if (id % 10 !== 0) return [order];
    return [order, { isOrder: false, id: id - draw(id, 1, Math.min(id + 1, held)), note: '', at: order.at }];
  });

  const events = job.source('events', source, { timestamp: (event) => event.at });
  const side = (isOrder: boolean) => events.filter((event) => event.isOrder === isOrder).keyBy((event) => event.id);
  side(true)
    .intervalJoin(side(false))
    .between(0, held)
    .apply((_order, payment) => payment.at - START_MS)
    .sink('marks', marksSink(job));
});
