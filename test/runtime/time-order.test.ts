import { join } from 'node:path';
import { buildJob } from '@sangam/api';
import { inspectOperator, labelOf } from '@sangam/operators';
import { describeJob } from '@sangam/plan';
import { openStorage } from '@sangam/storage';
import { defineJob, fromElements, valueState } from 'sangam';
import { expect, it } from 'vitest';
import { LiveJob, Partition, sink, stream } from './live-job.ts';

const at = (ts: number, key = 'k') => ({ key, ts });
const byTs = { timestamp: (event) => event.ts, maxFutureSkew: Number.POSITIVE_INFINITY };

it('the silent hosts of the manual are the same live and on a replay', async () => {
  const deadline = valueState('deadline');
  const silentHosts = (connector) => (job) =>
    job
      .source('beats', connector, byTs)
      .keyBy((beat) => beat.key)
      .process({
        inTimeOrder: true,
        record(beat, ctx) {
          const earlier = ctx.state(deadline).get();
          if (earlier !== undefined) ctx.timers.cancelEventTime(earlier);
          ctx.timers.atEventTime(beat.ts + 5000);
          ctx.state(deadline).set(beat.ts + 5000);
        },
        onTimer: (time, ctx) => ctx.emit(`${ctx.key} ${time}`),
      })
      .sink('out', sink());
  const beats = Array.from({ length: 300 }, (_, n) => at(n * 1000, `host-${Math.floor(n * Math.SQRT2 * n) % 3}`));
  const isLast = (beat) => !beats.some(({ key, ts }) => key === beat.key && ts > beat.ts && ts <= beat.ts + 5000);
  const expected = beats.filter(isLast).map(({ key, ts }) => `${key} ${ts + 5000}`);
  expect(expected.length).toBeGreaterThan(10);

  for (const [connector, batch] of [
    [stream(), 1],
    [stream(), 300],
    [fromElements([]), 300],
  ]) {
    const partition = new Partition();
    const job = await new LiveJob(silentHosts(connector), { beats: [partition] }).start(2);
    for (let from = 0; from < beats.length; from += batch) {
      partition.append(...beats.slice(from, from + batch));
      await job.attempt.settle();
    }
    partition.end();
    await job.settle();
    expect(job.rows.sort()).toEqual(expected.sort());
  }
});

const echo = (options) => (job) =>
  job
    .source('events', stream(), { ...byTs, outOfOrderness: 100 })
    .keyBy((event) => event.key)
    .process({ ...options, record: ({ ts }, ctx) => ctx.emit(ts) })
    .name('echo')
    .sink('out', sink());

it('inTimeOrder can be turned on and off at a resume, and no record is lost or repeated', async () => {
  const options = {};
  const events = new Partition();
  const job = await new LiveJob(echo(options), { events: [events] }).start(1);
  const resume = async (inTimeOrder, parallelism, ...times) => {
    const checkpoint = await job.attempt.checkpoint();
    options.inTimeOrder = inTimeOrder;
    await job.start(parallelism, checkpoint);
    events.append(...times.map((ts) => at(ts)));
    await job.settle();
    return job.rows.splice(0);
  };
  expect(await resume(undefined, 1, 5)).toEqual([5]);
  expect(await resume(true, 2, 30, 10, 20)).toEqual([]);
  expect(await resume(false, 3)).toEqual([10, 20, 30]);
  expect(await resume(false, 2, 15)).toEqual([15]);
  expect(await resume(true, 1, 50, 40)).toEqual([]);
  expect(await resume(true, 2, 145)).toEqual([40]);
  expect(await resume(undefined, 3)).toEqual([50, 145]);
  events.end();
  await job.settle();
  expect(job.rows).toEqual([]);
});

it('waiting records show in the plan and in a checkpoint, and a graph names the option only where it is set', async () => {
  const operationWith = (options) => describeJob(buildJob(defineJob('echo', echo(options)), {})).nodes[1].operation;
  expect(labelOf(operationWith({ inTimeOrder: true }))).toBe('keyed process, in time order');
  expect(operationWith({ inTimeOrder: false })).toStrictEqual({ kind: 'keyed-process' });

  const events = new Partition();
  events.append(at(1), at(150));
  const job = await new LiveJob(echo({ inTimeOrder: true }), { events: [events] }).start(2);
  await job.settle();
  const operator = (await job.attempt.checkpoint()).operators.find(({ id }) => id === 'echo');
  const items = [];
  const storage = await openStorage(join(job.directory, 'checkpoints'));
  for await (const item of inspectOperator(storage, operator, 128)) items.push(item);
  expect(items).toEqual([{ place: 'waiting left', key: 'k', timestamp: 150, value: at(150) }]);
});

// Version 1 of the log of waiting records, and the time that an ended input had reached. Never record it again.
it('a checkpoint with waiting records and an ended input still opens', async () => {
  const describe = (job) => {
    const [file, topic] = [
      job.source('file', fromElements([]), byTs),
      job.source('topic', stream(), { ...byTs, idleAfter: '1s' }),
    ];
    const emit = (side) => (event, ctx) => ctx.emit([side, event.key, event.ts]);
    file
      .connect(topic)
      .keyBy(
        (event) => event.key,
        (event) => event.key,
      )
      .process({ inTimeOrder: true, left: emit('left'), right: emit('right') })
      .name('both')
      .sink('out', sink());
  };
  const sources = { file: [new Partition()], topic: [new Partition()] };
  sources.file[0].append(at(30), at(10));
  sources.file[0].end();
  sources.topic[0].append(at(10));
  const job = new LiveJob(describe, sources);
  await job.startFromFixture(3, new URL('fixtures/waiting-records-1.json', import.meta.url));
  await job.pass(1700);
  expect(job.rows).toEqual([
    ['left', 'k', 10],
    ['right', 'k', 10],
    ['left', 'k', 30],
  ]);
});
