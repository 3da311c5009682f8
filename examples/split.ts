// One stream split in three. Side outputs may have another type than the main one.
import { defineJob, fromElements, outputTag } from 'sangam';

const clicks = [
  { user: 'admin', url: '/settings' },
  { user: 'u1', url: '/home' },
  { user: 'crawler', url: '/robots.txt' },
  { user: 'u2', url: '/cart' },
];
type Click = (typeof clicks)[number];

const audited = outputTag<string>('audited');
const crawled = outputTag<string>('crawled');

export default defineJob('split', (job) => {
  const visitors = job.source('clicks', fromElements(clicks)).process<Click>((click, ctx) => {
    if (click.user === 'admin') ctx.output(audited, click.url);
    else if (click.user === 'crawler') ctx.output(crawled, click.url);
    else ctx.emit(click);
  });

  visitors.print('visitors');
  visitors.sideOutput(audited).print('admin');
  visitors.sideOutput(crawled).print('crawler');
});
