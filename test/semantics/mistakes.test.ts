import { broadcastState, fromElements, mapState, outputTag, tumbling, valueState } from 'sangam';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { event, start } from './harness.ts';

const source = (job, name = 'in') => job.source(name, fromElements([]), { timestamp: (e) => e.ts });
const key = (e) => e.key;
const tag = outputTag('tag');
const value = valueState('value');
const rules = broadcastState('rules');
const nothing = () => {};

function warnings() {
  const warn = vi.spyOn(console, 'warn').mockImplementation(nothing);
  onTestFinished(() => warn.mockRestore());
  return () => warn.mock.calls.map(([line]) => line);
}

const interval = (s, other = s) => s.keyBy(key).intervalJoin(other.keyBy(key)).between(-5, 5);
const windowJoin = (s, other = s) => s.join(other).where(key).equalTo(key).window(tumbling(10));

const PROCESS = {
  stateless: (s, fn) => s.process(fn),
  keyed: (s, fn) => s.keyBy(key).process(fn),
  connected: (s, fn) => s.connect(s).keyBy(key, key).process({ left: nothing, right: fn }),
  timer: (s, fn) => s.keyBy(key).process({ record: (_, ctx) => ctx.timers.atEventTime(2), onTimer: fn }),
  connectedWithoutKeys: (s, fn) => s.connect(s).process({ left: nothing, right: fn }),
  record: (s, fn) => s.connect(s.broadcast()).process({ record: fn, broadcast: nothing }),
  broadcast: (s, fn) => s.connect(s.broadcast()).process({ record: nothing, broadcast: fn }),
};
const APPLY = {
  interval: (s, fn) => interval(s).apply(fn),
  asOf: (s, fn) => s.keyBy(key).asOfJoin(s.keyBy(key)).apply(fn),
  windowJoin: (s, fn) => windowJoin(s).apply(fn),
  window: (s, fn) => s.keyBy(key).window(tumbling(10)).apply(fn),
};

async function runOne(build, fn) {
  const started = await start((job) => build(source(job), fn).name('op').print('rows'));
  await started.test.push('in', event('a', 1));
  await started.test.watermark('in', 20);
  return started;
}

describe('a context that is used after its call', () => {
  const emit = (ctx) => ctx.emit(1);
  const output = (ctx) => ctx.output(tag, 1);
  it.each([
    ...Object.entries(PROCESS).map(([name, build]) => [`emit in ${name}`, build, emit]),
    ...Object.entries(APPLY).map(([name, build]) => [`output in ${name}`, build, output]),
    ['the key of a join', APPLY.interval, (ctx) => ctx.key],
    ['keyed state', PROCESS.keyed, (ctx) => ctx.state(value).set(1)],
    ['a timer', PROCESS.keyed, (ctx) => ctx.timers.atEventTime(50)],
    ['broadcast state', PROCESS.broadcast, (ctx) => ctx.state(rules).set(1, 1)],
  ])('fails the job, even if the error is caught: %s', async (_, build, use) => {
    let kept;
    const { test } = await runOne(build, (...args) => {
      kept = args.at(-1);
      return null;
    });
    await Promise.resolve(kept).then(use).catch(nothing);
    await expect(test.end()).rejects.toThrow(/"op" used .* after its call had returned.*mapAsync/);
  });

  it.each([
    ['keyed', mapState('map')],
    ['broadcast', rules],
  ])('fails the job through a handle of %s state', async (kind, descriptor) => {
    let handle;
    const { test } = await runOne(PROCESS[kind], (_, ctx) => {
      handle = ctx.state(descriptor);
    });
    expect(() => handle.set(1, 1)).toThrow('after its call');
    await expect(test.end()).rejects.toThrow('mapAsync');
  });

  const later = (callback) => setTimeout(callback, 300);
  it.each([
    ['in a promise', (_, ctx) => void new Promise(later).then(() => ctx.emit(1))],
    ['in a helper', (_, ctx) => void later(() => ctx.emit(1))],
    ['after an emit in time', (_, ctx) => void [ctx.emit(0), setTimeout(() => ctx.emit(1), 300)]],
  ])('fails the job also if the input has ended before: %s', async (_, fn) => {
    const { test } = await start((job) => source(job).process(fn).name('op').print('rows'));
    await test.push('in', event('a', 1));
    await expect(test.end()).rejects.toThrow(/"op" used ctx.emit\(\) after its call had returned.*mapAsync/);
  });

  it('is told of when the callback never comes', async () => {
    const lines = warnings();
    const { test } = await runOne(PROCESS.stateless, (_, ctx) => {
      new Promise(nothing).then((answer) => ctx.emit(answer));
    });
    await test.end();
    expect(lines()).toEqual([expect.stringMatching(/"op" has emitted nothing.*mapAsync/)]);
  });

  it('is not what a generator does, however often it is paused', async () => {
    const { values } = await runOne(
      (s, fn) =>
        interval(s)
          .flatApply(fn)
          .keyBy(String)
          .process((row, ctx) => ctx.emit(row)),
      function* (_left, _right, ctx) {
        for (let n = 0; n < 2000; n++) yield ctx.key.repeat(1000);
      },
    );
    expect(values()).toHaveLength(2000);
  });
});

describe('a result that goes astray', () => {
  it.each(Object.entries(PROCESS))('is warned of when %s returns it', async (_, build) => {
    const lines = warnings();
    await runOne(build, () => 42);
    expect(lines()).toEqual([expect.stringMatching(/"op" returned 42, which is ignored.*ctx.emit/)]);
  });

  it.each([...Object.entries(APPLY), ['map', (s, fn) => s.map(fn)]])(
    'is warned of when %s returns none',
    async (_, build) => {
      const lines = warnings();
      await runOne(build, nothing);
      expect(lines()).toEqual([expect.stringMatching(/"op" gave undefined.*return missing/)]);
    },
  );

  it('is not what an arrow function happens to return', async () => {
    const lines = warnings();
    await runOne(PROCESS.broadcast, (_, ctx) => ctx.state(rules).set(1, 1));
    await runOne(PROCESS.stateless, (e, ctx) => e.ts > 5 && ctx.emit(e));
    expect(lines()).toEqual([]);
  });
});

describe('a function that changes its input', () => {
  it.each([
    ['an interval join', interval],
    ['a window join', windowJoin],
  ])('changes no other pair of %s', async (_, join) => {
    const { test, values } = await start((job) =>
      join(source(job), source(job, 'right'))
        .apply((left, right) => Object.assign(left, { id: left.id + right.id }))
        .print('rows'),
    );
    await test.push('right', event('x', 1), event('y', 2));
    await test.push('in', event('a', 1));
    await test.end();
    expect(values().map(({ id }) => id)).toEqual(['ax', 'ay']);
  });

  it('changes nothing in another branch, or in what was emitted before', async () => {
    const { test, values } = await start((job) => {
      const twice = source(job).process((e, ctx) => {
        for (const n of [1, 2]) ctx.emit(Object.assign(e, { n }));
      });
      twice.map((e) => e.tags.push('seen')).print('rows');
      twice.print('other');
    });
    await test.push('in', { ts: 1, tags: [] });
    expect(values()).toEqual([1, 1]);
    expect(values('other')).toEqual([1, 2].map((n) => ({ ts: 1, tags: [], n })));
  });
});

it('limits what one call may emit, and points to flatMap', async () => {
  const { test } = await start((job) =>
    source(job)
      .process(({ count }, ctx) => {
        for (let n = 0; n < count; n++) n % 2 === 0 ? ctx.emit(n) : ctx.output(tag, n);
      })
      .filter(() => false)
      .print(),
  );
  await test.push('in', { ts: 1, count: 2_000_000 }, { ts: 1, count: 2_000_000 });
  await expect(test.push('in', { ts: 1, count: 2_000_001 })).rejects.toThrow(/more than 2,000,000 times.*flatMap/);
});
