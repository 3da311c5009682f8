import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { defineJob, fromElements } from 'sangam';
import { describe, expect, it } from 'vitest';
import { anySpec, conditions, JOIN_KEYS, runs, scripts, withEarlyEnd } from './arbitraries.ts';
import { event, start } from './harness.ts';
import { addOperator, addSinks, JOIN_SINKS, sourceOf } from './join-jobs.ts';
import { expectedTrace, keepsOrder, rowOf } from './rows.ts';
import { play } from './script.ts';

const calling = (fn, options) => start((job) => sourceOf(job, 'in').mapAsync(fn, options).name('call').print('rows'));

async function turns(count) {
  for (let turn = 0; turn < count; turn++) await setImmediate();
}

it('changes nothing for a join behind it, whatever order its calls end in', async () => {
  const sources = ['left', 'right'];
  const steps = withEarlyEnd(scripts({ sources, keys: JOIN_KEYS }), sources);
  const concurrencies = fc.integer({ min: 1, max: 5 });
  const property = fc.asyncProperty(
    anySpec,
    steps,
    conditions,
    concurrencies,
    async (spec, script, given, concurrency) => {
      const job = defineJob('called', (job) => {
        const call = (stream) => stream.mapAsync((record) => turns(record.gap).then(() => record), { concurrency });
        const [left, right] = [call(sourceOf(job, 'left')), call(sourceOf(job, 'right').keyBy(({ key }) => key))];
        addSinks(addOperator(spec, left, right, (call, key) => rowOf(call, key, keepsOrder(spec))));
      });
      expect(await play(job, JOIN_SINKS, script, given)).toEqual(expectedTrace(spec, script));
    },
  );
  await fc.assert(property, runs(20));
});

it("keeps its records' order and times, with no more calls under way than allowed", async () => {
  const under = { way: 0, most: 0 };
  const { test } = await calling(
    async ({ id, ts }) => {
      under.most = Math.max(under.most, ++under.way);
      await turns(Math.abs(ts) % 5);
      under.way--;
      return id;
    },
    { concurrency: 7 },
  );
  const events = Array.from({ length: 200 }, (_, n) => event(`e${n}`, ((n * 37) % 101) - 50));
  await test.push('in', ...events);
  expect(test.output('rows')).toEqual(events.map(({ id, ts }) => ({ value: id, timestamp: ts })));
  expect(under.most).toBe(7);
});

it('takes a union, a stream without event time and a function that is not async', async () => {
  const { test } = await start((job) =>
    job
      .source('a', fromElements([]))
      .union(job.source('b', fromElements([])))
      .mapAsync((n) => n * 2)
      .print('rows'),
  );
  await test.push('a', 1);
  await test.push('b', 2);
  expect(test.output('rows')).toEqual([2, 4].map((value) => ({ value, timestamp: Number.NaN })));
});

it('opens and closes an object once in each attempt, and calls map() on it', async () => {
  const calls = [];
  const { test, values } = await calling({
    async open() {
      await turns(2);
      this.pool = `pool ${calls.push('open')}`;
    },
    async map({ id }) {
      await turns(2);
      return `${id} from ${this.pool}`;
    },
    close: () => void calls.push('close'),
  });
  await test.push('in', event('a', 1));
  await test.restart();
  await Promise.all([test.push('in', event('b', 2)), test.end()]);
  expect(values()).toEqual(['a from pool 1', 'b from pool 3']);
  expect(calls).toEqual(['open', 'close', 'open', 'close']);
});

describe('a call that fails', () => {
  it('is tried again on a record that the last try has not changed', async () => {
    let tries = 0;
    const { test, values } = await calling((record) => {
      record.id += '!';
      if (++tries < 3) throw new Error('Busy.');
      return record.id;
    });
    await test.push('in', event('a', 1));
    expect(values()).toEqual(['a!']);
  });

  it('gives way to onError in its place in the order, also if it never ends', async () => {
    const { test, values } = await calling(
      ({ id }) => (id === 'hangs' ? new Promise(() => {}) : id === 'throws' ? Promise.reject(new RangeError()) : id),
      { timeout: 20, retries: 1, onError: async (error, { id }) => `${id}: ${error.name}` },
    );
    await test.push('in', event('hangs', 1), event('throws', 2), event('works', 3));
    expect(values()).toEqual(['hangs: TimeoutError', 'throws: RangeError', 'works']);
  });

  const away = () => Promise.reject(new TypeError('fetch failed', { cause: new Error('connect ECONNREFUSED') }));
  it.each([
    [
      'without onError',
      { retries: 1 },
      /^The call of "call" failed 2 times on .*'a'.*: TypeError: fetch failed \(connect ECONNREFUSED\)\n.*onError/,
    ],
    ['if onError passes the error on', { onError: (error) => Promise.reject(error) }, /^The call of "call" failed on/],
    ['if onError throws', { onError: () => null.x }, /^onError of "call" failed on .*'a'.*: TypeError/],
    ['if onError never ends', { timeout: 10, onError: () => new Promise(() => {}) }, /^onError .* within 10ms/],
  ])('fails the job %s', async (_, options, message) => {
    const { test } = await calling(away, { retries: 0, ...options });
    await expect(test.push('in', event('a', 1))).rejects.toThrow(message);
  });
});

it('goes on under other options and another key', async () => {
  const now = { input: (events) => events.keyBy(({ key }) => key), options: {} };
  const { test, values } = await start((job) =>
    now
      .input(sourceOf(job, 'in'))
      .mapAsync(async ({ id }) => id, now.options)
      .print('rows'),
  );
  for (const input of [(events) => events.keyBy(({ ts }) => ts), (events) => events]) {
    await test.push('in', event('a', 1));
    Object.assign(now, { input, options: { concurrency: 1, timeout: '1s', retries: 0 } });
    await test.restart({ parallelism: 2 });
  }
  await test.push('in', event('b', 2));
  expect(values()).toEqual(['a', 'a', 'b']);
});
