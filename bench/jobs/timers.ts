import { defineJob } from 'sangam';
import { Visit } from '../data/records.ts';
import { numberParam, readBoth, write } from './endpoints.ts';

export default defineJob('timers', (job) => {
  const waitMs = numberParam(job, 'waitMs');
  const rows = readBoth(job, Visit)
    .keyBy((visit) => visit.user)
    .process<object>({
      record: ({ at }, ctx) => ctx.timers.atEventTime(at + waitMs),
      onTimer: (firedAt, ctx) => ctx.emit({ user: ctx.key, firedAt }),
    });
  write(job, rows);
});
