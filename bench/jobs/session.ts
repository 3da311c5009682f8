import { defineJob, session } from 'sangam';
import { Visit } from '../data/records.ts';
import { numberParam, read, write } from './endpoints.ts';

export default defineJob('session', (job) => {
  const rows = read(job, 'left', Visit)
    .coGroup(read(job, 'right', Visit))
    .where((view) => view.user)
    .equalTo((click) => click.user)
    .window(session(numberParam(job, 'gapMs')))
    .allowedLateness(Number(job.params.latenessMs ?? 0))
    .apply((views, clicks, ctx) => {
      let firstAt = Number.POSITIVE_INFINITY;
      let lastAt = Number.NEGATIVE_INFINITY;
      for (const { at } of [...views, ...clicks]) {
        firstAt = Math.min(firstAt, at);
        lastAt = Math.max(lastAt, at);
      }
      return { user: ctx.key, views: views.length, clicks: clicks.length, firstAt, lastAt };
    });
  write(job, rows);
});
