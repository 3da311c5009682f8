import { defineJob, type KeyedContext, valueState } from 'sangam';
import { Order, Payment } from '../data/records.ts';
import { numberParam, read, write } from './endpoints.ts';

const waiting = valueState<{ isOrder: boolean; cents: number; deadline: number }>('waiting');

export default defineJob('reconcile', (job) => {
  const waitMs = numberParam(job, 'waitMs');

  /** The first of an order and its payment waits under a timer, which the second cancels. */
  function arrive(isOrder: boolean, cents: number, ctx: KeyedContext<string, object>): void {
    const state = ctx.state(waiting);
    const first = state.get();
    if (first === undefined) {
      const deadline = ctx.timestamp + waitMs;
      state.set({ isOrder, cents, deadline });
      ctx.timers.atEventTime(deadline);
      return;
    }
    ctx.emit({ id: ctx.key, outcome: cents === first.cents ? 'paid' : 'short', cents: Math.min(cents, first.cents) });
    state.clear();
    ctx.timers.cancelEventTime(first.deadline);
  }

  const rows = read(job, 'left', Order)
    .keyBy((order) => order.id)
    .connect(read(job, 'right', Payment).keyBy((payment) => payment.orderId))
    .process<object>({
      left: (order, ctx) => arrive(true, order.totalCents, ctx),
      right: (payment, ctx) => arrive(false, payment.amountCents, ctx),
      onTimer(_time, ctx) {
        const state = ctx.state(waiting);
        const first = state.get();
        if (first) ctx.emit({ id: ctx.key, outcome: first.isOrder ? 'unpaid' : 'unknown', cents: first.cents });
        state.clear();
      },
    });
  write(job, rows);
});
