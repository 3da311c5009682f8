// Each click with the pages that its user viewed in the ten minutes before.
import { defineJob, fromElements } from 'sangam';

const clicked = [
  { user: 'u1', ad: 'boots', at: '2021-03-26 12:10' },
  { user: 'u2', ad: 'tent', at: '2021-03-26 12:30' },
];
const viewed = [
  { user: 'u1', page: '/hiking', at: '2021-03-26 12:00' },
  { user: 'u1', page: '/shoes', at: '2021-03-26 12:05' },
  { user: 'u1', page: '/cart', at: '2021-03-26 12:11' },
  { user: 'u2', page: '/camping', at: '2021-03-26 12:19' },
];

export default defineJob('interval-join', (job) => {
  const clicks = job.source('clicks', fromElements(clicked), { timestamp: (click) => click.at });
  const views = job.source('views', fromElements(viewed), { timestamp: (view) => view.at });

  const viewsByUser = views.keyBy((view) => view.user);
  clicks
    .keyBy((click) => click.user)
    .intervalJoin(viewsByUser, 'left')
    .between('-10m', '0s')
    .apply((click, view) => `${click.user} clicked ${click.ad} after ${view?.page ?? 'no recent page'}`)
    .print();
});
