// The two ends of a job that never ends. measurements/endless-job.ts watches such a job.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { defineSink, defineSource, type Job } from 'sangam';
import { numberParam, param } from './endpoints.ts';

/** Counts up from 0: to `backlog` as fast as it can, and then at `perSecond`. */
export function pacedSource<T>(job: Job, recordsOf: (id: number) => T[]) {
  const backlog = numberParam(job, 'backlog');
  const perSecond = numberParam(job, 'perSecond');
  return defineSource<T>({
    bounded: false,
    async *read(_split, position = 0, signal) {
      let dueAt = 0;
      for (let next = position; !signal.aborted; ) {
        const first = next;
        const length = Math.min(50, first < backlog ? backlog - first : perSecond);
        next += length;
        yield { records: Array.from({ length }, (_, index) => recordsOf(first + index)).flat(), position: next };
        if (first < backlog) continue;
        dueAt = (dueAt || Date.now()) + (length * 1000) / perSecond;
        await sleep(Math.max(0, dueAt - Date.now()));
      }
    },
  });
}

/**
 * Takes ids. Each subtask of each attempt leaves a file that says when it opened and when its first id after the backlog
 * came. With the param `sinkPerSecond` it takes no more rows than that.
 */
export function marksSink(job: Job) {
  const backlog = numberParam(job, 'backlog');
  const { sinkPerSecond } = job.params;
  return defineSink<number>({
    open({ subtask }) {
      const openedAt = Date.now();
      let isMarked = false;
      return {
        async write(ids) {
          if (sinkPerSecond !== undefined) await sleep((ids.length * 1000) / Number(sinkPerSecond));
          if (isMarked || ids.every((id) => id < backlog)) return;
          writeFileSync(join(param(job, 'marks'), `${openedAt}-${Date.now()}-${subtask}`), '');
          isMarked = true;
        },
      };
    },
  });
}
