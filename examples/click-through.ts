// The click-through rate of each ad and minute. A click counts in the minute of its impression, and only once.
import { count, defineJob, fromElements, tumbling } from 'sangam';

const shown = [
  { id: 'i1', ad: 'boots', at: '2021-03-26 10:00:20' },
  { id: 'i2', ad: 'boots', at: '2021-03-26 10:00:50' },
  { id: 'i3', ad: 'boots', at: '2021-03-26 10:01:30' },
];
const clicked = [
  { impression: 'i2', at: '2021-03-26 10:01:05' },
  { impression: 'i2', at: '2021-03-26 10:01:06' },
];

export default defineJob('click-through', (job) => {
  const impressions = job.source('impressions', fromElements(shown), { timestamp: (impression) => impression.at });
  const clicks = job.source('clicks', fromElements(clicked), { timestamp: (click) => click.at });

  const clicksByImpression = clicks.keyBy((click) => click.impression);
  impressions
    .keyBy((impression) => impression.id)
    .intervalJoin(clicksByImpression, 'left')
    .between('0s', '5m')
    .firstMatch()
    .timestampFrom('left')
    .apply((impression, click) => ({ ad: impression.ad, isClicked: click !== null }))
    .keyBy((row) => row.ad)
    .window(tumbling('1m'))
    .aggregate({ impressions: count(), clicks: count((row) => row.isClicked) })
    .map(({ key, window, impressions, clicks }) => {
      const minute = new Date(window.start).toISOString().slice(11, 16);
      return `${minute} ${key}: ${Math.round((100 * clicks) / impressions)}% of ${impressions}`;
    })
    .print();
});
