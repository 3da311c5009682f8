// Each symbol's trades for a day in New York. The clocks went forward on 14 March 2021, so that day has 23 hours.
import { count, defineJob, fromElements, last, max, sum, tumbling } from 'sangam';

const traded = [
  { symbol: 'BTC', size: 2, price: 61_100, at: '2021-03-14T04:59:00Z' },
  { symbol: 'BTC', size: 1, price: 61_300, at: '2021-03-14T05:00:00Z' },
  { symbol: 'ETH', size: 9, price: 1880, at: '2021-03-14T18:00:00Z' },
  { symbol: 'BTC', size: 4, price: 60_200, at: '2021-03-15T03:59:00Z' },
  { symbol: 'BTC', size: 3, price: 60_100, at: '2021-03-15T04:00:00Z' },
];

const timeZone = 'America/New_York';
const day = new Intl.DateTimeFormat('en-CA', { timeZone });

export default defineJob('daily-volume', (job) => {
  job
    .source('trades', fromElements(traded), { timestamp: (trade) => trade.at })
    .keyBy((trade) => trade.symbol)
    .window(tumbling('1d', { timeZone }))
    .aggregate({
      trades: count(),
      volume: sum((trade) => trade.size),
      high: max((trade) => trade.price),
      close: last((trade) => trade.price),
    })
    .map(({ key, window, ...figures }) => ({ day: day.format(window.start), symbol: key, ...figures }))
    .print();
});
