// An interval join that never ends, for watching state, checkpoints and recovery. It reads `backlog` orders as fast as
// it can and then `perSecond` a second, holds the latest `held`, and pays one of those for every tenth order.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { defineJob, defineSink, defineSource } from 'sangam';
import { draw, START_MS, text } from '../data/random.ts';
import { numberParam, param } from './endpoints.ts';

interface Event {
  isOrder: boolean;
  id: number;
  note: string;
  at: number;
}

const CHUNK_ORDERS = 50;

export default defineJob('endless-orders', (job) => {
  const backlog = numberParam(job, 'backlog');
  const perSecond = numberParam(job, 'perSecond');
  const held = numberParam(job, 'held');
  const noteBytes = numberParam(job, 'noteBytes');

  function* chunk(first: number): Generator<Event> {
    for (let id = first; id < first + CHUNK_ORDERS; id++) {
      const at = START_MS + id;
      yield { isOrder: true, id, note: text(id, noteBytes), at };
      if (id % 10 === 0) yield { isOrder: false, id: id - draw(id, 1, Math.min(id + 1, held)), note: '', at };
    }
  }

  const source = defineSource<Event>({
    bounded: false,
    async *read(_split, position = 0, signal) {
      let dueAt = 0;
      for (let next = position; !signal.aborted; next += CHUNK_ORDERS) {
        yield { records: [...chunk(next)], position: next + CHUNK_ORDERS };
        if (next < backlog) continue;
        dueAt = (dueAt || Date.now()) + (CHUNK_ORDERS * 1000) / perSecond;
        await sleep(Math.max(0, dueAt - Date.now()));
      }
    },
  });

  // Each subtask of each attempt leaves a file that says when it opened and when its first row after the backlog came.
  const marks = defineSink<number>({
    open({ subtask }) {
      const openedAt = Date.now();
      let isMarked = false;
      return {
        write(times) {
          if (isMarked || times.every((at) => at < START_MS + backlog)) return;
          writeFileSync(join(param(job, 'marks'), `${openedAt}-${Date.now()}-${subtask}`), '');
          isMarked = true;
        },
      };
    },
  });

  const events = job.source('events', source, { timestamp: (event) => event.at });
  const side = (isOrder: boolean) => events.filter((event) => event.isOrder === isOrder).keyBy((event) => event.id);
  side(true)
    .intervalJoin(side(false))
    .between(0, held)
    .apply((_order, payment) => payment.at)
    .sink('marks', marks);
});
