import {
  broadcastState,
  defineSource,
  fromElements,
  listState,
  outputTag,
  session,
  tumbling,
  valueState,
} from 'sangam';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { event, start } from './harness.ts';
import { addOperator, collected, sourceOf } from './join-jobs.ts';
import { PADDING } from './script.ts';

const key = (record) => record.key;
const id = (record) => record.id;

describe('a record reads the same after a shuffle, a spill and a restore', () => {
  const VALUES = [
    { text: 'żółć 😀 \0 \ud800', empty: '', nothing: undefined, null: null, nested: [[], [{}], [undefined, null]] },
    { numbers: [0, -0, 1.5, -1, 2 ** 31, 2 ** 53, 1e308, 5e-324, Number.NaN, Infinity, -Infinity] },
    { bigints: [0n, 1n, -1n, 2n ** 53n + 1n, -(2n ** 200n)] },
    { dates: [new Date(0), new Date(-1), new Date(8.64e15)], bytes: [new Uint8Array([0, 255]), new Uint8Array()] },
    {
      map: new Map([
        [1, 'a'],
        ['1', new Set([2n, { deep: new Map() }])],
      ]),
    },
    JSON.parse('{"__proto__": {"polluted": true}, "constructor": 1, "": 2, "10": 3, "2": 4}'),
    'text',
    7,
    7n,
    true,
    null,
    undefined,
    [],
    [1, 'two'],
  ];
  const options = { parallelism: 2, stateMemory: '16kb' };
  const inputs = VALUES.map((_, index) => ({ index, ts: index }));

  async function expectSame({ test, values }) {
    await test.push('events', ...inputs);
    await test.restart({ parallelism: 3 });
    await test.end();
    expect(values()).toStrictEqual(VALUES);
  }
  const valuesOf = (job) =>
    sourceOf(job, 'events')
      .map(({ index }) => VALUES[index])
      .keyBy(() => 'all');

  it('in a window', async () => {
    await expectSame(
      await start((job) => {
        valuesOf(job)
          .window(tumbling(100))
          .flatApply((records) => records)
          .sink('rows', collected);
      }, options),
    );
  });

  it('in keyed state', async () => {
    const kept = listState('kept');
    const ballast = listState('ballast');
    const keep = {
      record(value, ctx) {
        ctx.state(kept).add(value);
        ctx.state(ballast).add(PADDING);
        ctx.timers.atEventTime(100);
      },
      onTimer(_, ctx) {
        for (const value of ctx.state(kept)) ctx.emit(value);
      },
    };
    await expectSame(await start((job) => valuesOf(job).process(keep).sink('rows', collected), options));
  });
});

describe('ctx.key', () => {
  it.each([['a'], [5], [5n], [2n ** 70n], [false], [['a', 5n, 1.5]]])(
    'is %s as the key function gave it, in a timer after a restore too',
    async (given) => {
      const { test, values } = await start((job) => {
        const keyed = sourceOf(job, 'events').keyBy(key);
        const record = (_, ctx) => {
          ctx.emit(ctx.key);
          ctx.timers.atEventTime(5);
        };
        const timers = keyed.process({ record, onTimer: (_, ctx) => ctx.emit(ctx.key) });
        const windows = keyed.window(tumbling(10)).apply((_, ctx) => ctx.key);
        timers.union(windows).sink('rows', collected);
      });
      await test.push('events', event('e', 1, given));
      await test.restart({ parallelism: 2 });
      await test.end();
      expect(values()).toEqual([given, given, given]);
    },
  );
});

describe('stateless operators', () => {
  it('keep the time of the record that caused each result', async () => {
    const { test } = await start((job) => {
      sourceOf(job, 'events')
        .filter(({ ts }) => ts > 1)
        .flatMap((record) => new Set([record.id, 'x']))
        .map((text) => `${text}!`)
        .sink('rows', collected);
    });
    await test.push('events', event('a', 1), event('b', 2));
    expect(test.output('rows')).toEqual([
      { value: 'b!', timestamp: 2 },
      { value: 'x!', timestamp: 2 },
    ]);
  });

  it('keep duplicates in a union, before a shuffle too', async () => {
    const { test, values } = await start(
      (job) => {
        const events = sourceOf(job, 'events');
        const twice = events.union(events);
        twice.sink('twice', collected);
        twice
          .keyBy(key)
          .window(tumbling(10))
          .apply((records) => records.length)
          .sink('rows', collected);
      },
      { parallelism: 2 },
    );
    await test.push('events', event('e', 1));
    await test.watermark('events', 9);
    expect(values('twice')).toHaveLength(2);
    expect(values()).toEqual([2]);
  });

  it('give a union the lower watermark', async () => {
    const { test, values } = await start((job) => {
      sourceOf(job, 'a')
        .union(sourceOf(job, 'b'))
        .process((_, ctx) => ctx.emit(ctx.watermark))
        .sink('rows', collected);
    });
    await test.watermark('a', 7999);
    await test.push('a', event('first', 10_000));
    await test.watermark('b', 3999);
    await test.push('a', event('second', 10_000));
    expect(values()).toEqual([-Infinity, 3999]);
  });

  it('see NaN as the time of a stream without one', async () => {
    const { test, values } = await start((job) => {
      job
        .source('events', fromElements([]))
        .process((_, ctx) => ctx.emit(ctx.timestamp))
        .sink('rows', collected);
    });
    await test.push('events', 'e');
    expect(values()).toEqual([Number.NaN]);
  });

  it('take their time from assignTimestamps', async () => {
    const { test } = await start((job) => {
      sourceOf(job, 'events')
        .assignTimestamps({ timestamp: id, timestampUnit: 's' })
        .keyBy(key)
        .window(tumbling('1s'))
        .apply((records) => records.length)
        .sink('rows', collected);
    });
    await test.push('events', event('7', 1), event('2', 1), event('7.5', 1));
    await test.end();
    expect(test.output('rows')).toEqual([
      { value: 1, timestamp: 2999 },
      { value: 2, timestamp: 7999 },
    ]);
  });

  it('send bad records to their own stream', async () => {
    const { test, values } = await start((job) => {
      const connector = defineSource({ bounded: true, schema: z.object({ at: z.string() }), read: () => [] });
      const events = job.source('events', connector, { timestamp: (record) => record.at });
      events.sink('rows', collected);
      events.badRecords().sink('bad', collected);
    });
    await test.push('events', { at: 5 }, { at: '2021-02-30 10:00' }, { at: '1970-01-01 00:01' });
    expect(test.output('rows')).toEqual([{ value: { at: '1970-01-01 00:01' }, timestamp: 60_000 }]);
    const bad = (raw) => ({ raw, position: expect.any(String), reason: expect.any(String) });
    expect(values('bad')).toEqual([bad('{"at":5}'), bad('{"at":"2021-02-30 10:00"}')]);
  });
});

describe('side outputs', () => {
  it('are the same for tags of one name, and have watermarks', async () => {
    const { test, values } = await start((job) => {
      const split = sourceOf(job, 'events').process((record, ctx) => ctx.output(outputTag(record.id), record));
      split
        .sideOutput(outputTag('wanted'))
        .keyBy(key)
        .window(tumbling(10))
        .apply((records) => records.map(id))
        .sink('rows', collected);
    });
    await test.push('events', event('wanted', 1), event('unread', 2));
    await test.watermark('events', 9);
    expect(values()).toEqual([['wanted']]);
  });

  it.each([
    [(keyed) => keyed.intervalJoin(keyed).between(0, 0), 3],
    [(keyed) => keyed.asOfJoin(keyed), 3],
    [(keyed) => keyed.join(keyed).where(key).equalTo(key).window(session(5)), 7],
    [(keyed) => keyed.coGroup(keyed).where(key).equalTo(key).window(tumbling(10)), 9],
  ])('of join %# carry the time of its results', async (join, timestamp) => {
    const tag = outputTag('aside');
    const { test } = await start((job) => {
      const results = join(sourceOf(job, 'events').keyBy(key)).flatApply(function* (_left, _right, ctx) {
        yield 1;
        ctx.output(tag, 2);
        yield 3;
      });
      results.sink('rows', collected);
      results.sideOutput(tag).sink('aside', collected);
    });
    await test.push('events', event('e', 3));
    await test.end();
    expect(test.output('rows')).toEqual([
      { value: 1, timestamp },
      { value: 3, timestamp },
    ]);
    expect(test.output('aside')).toEqual([{ value: 2, timestamp }]);
  });
});

describe('process functions', () => {
  it('are opened before their first record and closed at the end, with this', async () => {
    const calls = [];
    const functions = {
      async open() {
        await new Promise(setImmediate);
        this.greeting = 'hello';
      },
      record(record) {
        calls.push(`${this.greeting} ${record.id}`);
      },
      close: async () => calls.push('closed'),
    };
    const { test } = await start((job) =>
      sourceOf(job, 'events').keyBy(key).process(functions).sink('rows', collected),
    );
    await test.push('events', event('e', 1));
    await test.end();
    await test.close();
    expect(calls).toEqual(['hello e', 'closed']);
  });

  it('lose state exactly a ttl after its last write, however often it is read', async () => {
    const last = valueState('last', { ttl: 10 });
    const { test, values } = await start((job) => {
      const remember = (record, ctx) =>
        record.id === 'read' ? ctx.emit(ctx.state(last).get()) : ctx.state(last).set(record.id);
      sourceOf(job, 'events').keyBy(key).process(remember).sink('rows', collected);
    });
    await test.push('events', event('written', 0));
    for (const step of [9, 1]) {
      await test.advanceProcessingTime(step);
      await test.push('events', event('read', 0));
    }
    expect(values()).toEqual(['written', undefined]);
  });

  it('cannot write broadcast state from the record side', async () => {
    const record = (_, ctx) => ctx.state(broadcastState('rules')).set('a', 1);
    const { test } = await start((job) => {
      sourceOf(job, 'events')
        .connect(sourceOf(job, 'rules').broadcast())
        .process({ record, broadcast() {} })
        .sink('rows', collected);
    });
    await expect(test.push('events', event('e', 1))).rejects.toThrow(/broadcast/);
  });
});

describe('a function that returns what it may not fails the job, and is named', () => {
  const promise = () => Promise.resolve([]);
  const interval = { op: 'interval', kind: 'inner', lower: 0, upper: 0 };
  const keyedBy = (fn) => (events) => events.keyBy(fn).process(() => {});

  it.each([
    ['a promise from map', (events) => events.map(promise), /promise/i],
    ['a promise from filter', (events) => events.filter(promise), /promise/i],
    ['a promise from flatMap', (events) => events.flatMap(promise), /promise|iterable/i],
    ['a promise from process', (events) => events.process(promise), /promise/i],
    ['a promise from a keyed process', (events) => events.keyBy(key).process(promise), /promise/i],
    ['a promise from apply', (events) => addOperator(interval, events, events, promise).results, /promise/i],
    ['no iterable from flatMap', (events) => events.flatMap(() => 1), /iterable/],
    [
      'no iterable from flatApply',
      (events) =>
        events
          .keyBy(key)
          .window(tumbling(1))
          .flatApply(() => 1),
      /iterable/,
    ],
    ['an object as a key', keyedBy((record) => record), /key/],
    ['a date as a key', keyedBy(() => new Date()), /key/],
    ['null within a key', keyedBy(() => ['a', null]), /key/],
    [
      'a gap of zero',
      (events) =>
        events
          .keyBy(key)
          .window(session(() => 0))
          .apply(id),
      /gap/,
    ],
    [
      'NaN as a timer',
      (events) => events.keyBy(key).process((_, ctx) => ctx.timers.atEventTime(Number.NaN)),
      /timer|time/i,
    ],
  ])('%s', async (_, operate, reason) => {
    const { test } = await start((job) => operate(sourceOf(job, 'events')).name('culprit').sink('rows', collected));
    const failure = test.push('events', event('e', 1)).then(() => test.end());
    await expect(failure).rejects.toThrow(reason);
    await expect(failure).rejects.toThrow('culprit');
  });
});

it.each([
  [3, 2],
  [2, 3],
  [4, 2],
  [2, 2],
  [1, 3],
])('a broadcast beside a plain stream makes no record late after a rescale from %d to %d', async (before, after) => {
  // The subtasks that have no split of `events` are at the end of time when the checkpoint is taken.
  const { test, values } = await start(
    (job) => {
      const rules = sourceOf(job, 'rules').broadcast();
      sourceOf(job, 'events')
        .connect(rules)
        .process({ record: (record, ctx) => ctx.emit(record), broadcast() {} })
        .keyBy(key)
        .window(tumbling(10))
        .apply((records) => records.map(id))
        .sink('rows', collected);
    },
    { parallelism: before },
  );
  await test.push('events', event('first', 1));
  await test.restart({ parallelism: after });
  await test.push('events', event('second', 2));
  await test.watermark('events', 9);
  expect(values()).toEqual([['first', 'second']]);
});
