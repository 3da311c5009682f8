// What a slot does, and no longer does, as its attempt ends.
import { expect, it } from 'vitest';
import { waitFor } from '../../tools/wait.ts';
import { LiveJob, Partition, sink, stream } from './live-job.ts';

it.each([
  [false, ['fired']],
  [true, []],
])('with halt: %s, a processing timer that comes due after the checkpoint gives %j', async (halt, rows) => {
  const input = new Partition();
  const describe = (job) =>
    job
      .source('in', stream(), { timestamp: (event) => event.ts })
      .keyBy((event) => event.key)
      .process({
        record: (_, ctx) => ctx.timers.atProcessingTime(100),
        onTimer: (_, ctx) => ctx.emit('fired'),
      })
      .sink('out', sink());
  const job = await new LiveJob(describe, { in: [input] }).start(2);
  input.append({ key: 'k', ts: 0 });
  await job.settle();
  const checkpoint = await job.attempt.checkpoint({ halt });
  await job.pass(200);
  expect(job.rows).toEqual(rows);

  job.rows = [];
  await job.start(1, checkpoint);
  await job.settle();
  expect(job.rows).toEqual(['fired']);
});

it('closes a function that was still opening, and opens none after it', async () => {
  const calls = [];
  let finishOpening;
  const hooks = (name) => ({
    record() {},
    open() {
      calls.push(`open ${name}`);
      return new Promise((resolve) => {
        finishOpening = resolve;
      });
    },
    close: () => void calls.push(`close ${name}`),
  });
  const describe = (job) =>
    job
      .source('in', stream(), { timestamp: (event) => event.ts })
      .process(hooks('first'))
      .process(hooks('second'))
      .sink('out', sink());
  const job = new LiveJob(describe, { in: [new Partition()] });
  const refused = expect(job.start(1)).rejects.toThrow('closed');
  await waitFor('open() to be called', () => calls.length > 0);
  const closing = job.attempt.close();
  finishOpening();
  await Promise.all([closing, refused]);
  expect(calls).toEqual(['open first', 'close first']);
});
