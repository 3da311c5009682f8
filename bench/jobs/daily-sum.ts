// Trades of one symbol, made up as they are read, which all fall on one day in New York.
import { count, defineJob, defineSource, sum, tumbling } from 'sangam';
import { numberParam } from './endpoints.ts';

const OPENING_MS = Date.UTC(2021, 2, 26, 13, 30);
const TRADING_MS = 6.5 * 3_600_000;
const BATCH = 1000;

export default defineJob('daily-sum', (job) => {
  const total = numberParam(job, 'trades');
  const trade = (n: number) => ({
    symbol: 'NVDA',
    size: n % 100,
    at: OPENING_MS + Math.floor((n / total) * TRADING_MS),
  });
  const trades = defineSource({
    bounded: true,
    async *read(_split, position = 0) {
      for (let first = position; first < total; first += BATCH) {
        const length = Math.min(BATCH, total - first);
        yield { records: Array.from({ length }, (_, index) => trade(first + index)), position: first + length };
      }
    },
  });
  job
    .source('trades', trades, { timestamp: ({ at }) => at, outOfOrderness: 0 })
    .keyBy(({ symbol }) => symbol)
    .window(tumbling('1d', { timeZone: 'America/New_York' }))
    .aggregate({ trades: count(), volume: sum(({ size }) => size) })
    .map(({ trades, volume }) => `${trades} ${volume}`)
    .print();
});
