// The app and the payment provider each report a payment. Whichever is first waits five seconds for the other.
import { defineJob, fromElements, type KeyedContext, valueState } from 'sangam';

const fromApp = [
  { order: 'order-1', at: 1000 },
  { order: 'order-2', at: 2000 },
];
const fromProvider = [
  { order: 'order-1', at: 3000 },
  { order: 'order-3', at: 4000 },
];

const PATIENCE_MS = 5000;
const waiting = valueState<{ awaits: string; deadline: number }>('waiting');

function reportFrom(sender: string, other: string) {
  return (_report: unknown, ctx: KeyedContext<string, string>): void => {
    const state = ctx.state(waiting);
    const first = state.get();
    if (first === undefined) {
      const deadline = ctx.timestamp + PATIENCE_MS;
      state.set({ awaits: other, deadline });
      ctx.timers.atEventTime(deadline);
    } else if (first.awaits === sender) {
      state.clear();
      ctx.timers.cancelEventTime(first.deadline);
      ctx.emit(`${ctx.key} matches`);
    }
  };
}

export default defineJob('reconciliation', (job) => {
  const app = job.source('app', fromElements(fromApp), { timestamp: (report) => report.at });
  const provider = job.source('provider', fromElements(fromProvider), { timestamp: (report) => report.at });

  app
    .keyBy((report) => report.order)
    .connect(provider.keyBy((report) => report.order))
    .process<string>({
      left: reportFrom('app', 'provider'),
      right: reportFrom('provider', 'app'),
      onTimer(time, ctx) {
        ctx.emit(`${ctx.key} lacks the ${ctx.state(waiting).get()?.awaits}'s report at ${time}`);
        ctx.state(waiting).clear();
      },
    })
    .print();
});
