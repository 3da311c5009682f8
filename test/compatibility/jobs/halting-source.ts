import { defineSource, type Job } from 'sangam';

const COUNT = 120;

/** With the param `half`, it gives the first half of its records and then waits to be stopped. */
export function haltingSource<T>(job: Job, make: (n: number) => T) {
  return defineSource({
    bounded: true,
    splits: ['even', 'odd'],
    async *read(split, position, signal) {
      for (let n = Number(position ?? (split === 'even' ? 0 : 1)); n < COUNT; n += 2) {
        if (job.params.half && n >= COUNT / 2) await new Promise((stop) => signal.addEventListener('abort', stop));
        yield { records: [make(n)], position: n + 2 };
      }
    },
  });
}
