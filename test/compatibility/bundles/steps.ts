// The operators and connectors that ../job.ts lacks. A bundle of it is checked in, so it must never change.
import { broadcastState, defineJob, defineSink, fromElements, fromFile, outputTag, tumbling, valueState } from 'sangam';

export default defineJob('other-steps', (job) => {
  const odd = outputTag<number>('odd');
  const sides = valueState<number>('sides');
  const factors = broadcastState<string, number>('factors');

  const numbers = job
    .source('numbers', fromElements([1, 2, 3, 4, 5, 6]))
    .map((n) => n * 3)
    .filter((n) => n !== 9)
    .flatMap((n) => [n, n + 100])
    .assignTimestamps({ timestamp: (n) => n, timestampUnit: 's' });
  const even = numbers.process<number>((n, ctx) => (n % 2 === 0 ? ctx.emit(n) : ctx.output(odd, n)));
  even.sideOutput(odd).print('odd');
  even
    .keyBy((n) => n % 4)
    .window(tumbling('1m'))
    .flatApply((all, { key, window }) => [`window ${key} ${window.start} ${[...all].sort()}`])
    .print();

  const table = job.source('table', fromFile('table.csv', { delimiter: ';' }), { onBadRecord: 'skip' });
  table
    .badRecords()
    .map(({ raw }) => `bad ${raw}`)
    .print();
  const meet = (n: number, ctx) => {
    ctx.state(sides).set((ctx.state(sides).get() ?? 0) + 1);
    if (ctx.state(sides).get() === 2) ctx.emit(`both ${n}`);
  };
  const listed = table.map((row) => Number(row.n));
  numbers.connect(listed).keyBy(Number, Number).process({ left: meet, right: meet }).print();

  const open = () => ({ write: (rows: string[]) => void process.stdout.write(rows.map((row) => `${row}\n`).join('')) });
  numbers
    .keyBy((n) => n)
    .connect(job.source('factor', fromElements([7])).broadcast({ loadFirst: true }))
    .process<string>({
      record: (_, ctx) => ctx.emit(`scaled ${ctx.key * ctx.state(factors).get('factor')}`),
      broadcast: (factor, ctx) => void ctx.state(factors).set('factor', factor),
    })
    .sink('own', defineSink({ open }));
});
