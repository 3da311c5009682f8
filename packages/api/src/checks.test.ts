import { describe, expect, it } from 'vitest';
import { at, build, id, sink, source, timed } from '../test-support/build.ts';
import { defineJob, mapState, outputTag, session, sliding, tumbling, valueState } from './index.ts';

const slow = async () => {};
function* many() {}
const noop = () => {};
const processing = tumbling(1, { time: 'processing' });
const tag = outputTag('odd');
const interval = (a) => a.keyBy(id).intervalJoin(a.keyBy(id));
const windowed = (a, assigner = tumbling(1)) => a.keyBy(id).window(assigner);
const streamOfAnotherJob = () => {
  let stream;
  build((job) => {
    stream = timed(job, 'a');
    stream.print();
  });
  return stream;
};

/** What a job does with its source `a`, and what it is told. */
const MISTAKES = {
  'async functions': [
    [(a) => a.map(slow), 'given to map() is async'],
    [(a) => a.filter(slow), 'given to filter() is async'],
    [(a) => a.flatMap(async function* () {}), 'given to flatMap() is async'],
    [(a) => a.keyBy(slow), 'given to keyBy() is async'],
    [(a) => a.process(slow), 'record() given to process() is async'],
    [(a) => a.keyBy(id).process({ record: noop, onTimer: slow }), 'onTimer() given to process() is async'],
    [(a) => a.connect(a).map(id, slow), 'second function given to map() is async'],
    [(a) => a.join(a).where(id).equalTo(slow), 'given to equalTo() is async'],
    [(a) => interval(a).between(0, 1).apply(slow), 'given to apply() is async'],
    [(a) => a.assignTimestamps({ timestamp: slow }), 'timestamp of assignTimestamps() is async'],
    [() => session(slow), 'gap of session() is async'],
    [() => defineJob('job', slow), 'job "job" is async'],
  ],
  'other functions': [
    [(a) => a.map('id'), 'must be a function, but it is "id"'],
    [(a) => windowed(a).apply(many), 'Only flatMap() and flatApply() take one'],
    [(a) => a.process(many), 'is a generator'],
    [(a) => a.connect(a).keyBy(id, id).process({ left: noop }), 'right() is missing'],
    [(a) => a.connect(a).keyBy(id, id).process(noop), 'an object such as { left, right }'],
    [(a) => a.keyBy(id).process({ record: noop, ontimer: noop }), 'Did you mean onTimer()?'],
    [(a) => a.keyBy(id).process({ record: noop, left: noop }), 'would never call left()'],
    [(a) => a.process({ record: noop, onTimer: noop }), 'Call keyBy() before process()'],
    [(a) => a.process({ record: noop, open: true }), 'open in process() must be a function'],
  ],
  'durations and bounds': [
    [() => tumbling('5 minutes'), 'The size of tumbling() must be a duration such as'],
    [() => sliding('1s', 0), 'The slide of sliding() must be more than zero'],
    [() => session(-1), 'must be more than zero'],
    [() => valueState('v', { ttl: 0 }), 'The ttl of state "v"'],
    [(a) => interval(a).between('1s', '-1s'), 'lower bound is above its upper bound'],
    [(a) => interval(a).between(0, 1).lowerBoundExclusive().upperBoundExclusive(), 'once a bound is exclusive'],
    [(a) => a.keyBy(id).asOfJoin(a.keyBy(id)).within(-1), 'must not be negative'],
    [(a) => windowed(a).allowedLateness('-1s'), 'must not be negative'],
    [(a) => windowed(a, processing).allowedLateness(1), 'Remove allowedLateness()'],
  ],
  options: [
    [(_, job) => job.source('b', source(), { outOfOrderNess: 1 }), 'Did you mean "outOfOrderness"?'],
    [(_, job) => job.source('b', source(), { watermarks: 1 }), 'It takes timestamp, timestampUnit'],
    [(_, job) => job.source('b', source(), { timestamp: at, timestampUnit: 'sec' }), "'s', 'ms', 'us' or 'ns'"],
    [(_, job) => job.source('b', source(), { timestamp: at, timeZone: 'New York' }), 'an IANA zone'],
    [(_, job) => job.source('b', source(), { timestamp: at, followClock: true }), 'Set idleAfter too'],
    [(_, job) => job.source('b', source(), { idleAfter: 1 }), 'does nothing without the option timestamp'],
    [(_, job) => job.source('b', source({ hasOwnTime: true }), { timestampUnit: 's' }), 'does nothing without'],
    [(_, job) => job.source('b', source(), { onBadRecord: 'ignore' }), "'fail' or 'skip'"],
    [(_, job) => job.source('b', source(), { maxRate: NaN }), 'records a second above zero'],
    [(a) => a.assignTimestamps({ outOfOrderness: 1 }), 'timestamp of assignTimestamps() must be a function'],
    [(a) => a.broadcast({ loadfirst: true }), 'Did you mean "loadFirst"?'],
    [(a) => a.join(a, 'outer'), "'inner', 'left', 'right' or 'full'"],
    [(a) => a.keyBy(id).asOfJoin(a.keyBy(id), 'full'), "'inner' or 'left'"],
    [() => tumbling('1s', '1s'), 'The options of tumbling() must be an object'],
    [() => session('1s', { offset: 1 }), 'has no option "offset"'],
    [() => mapState('m', { TTL: 1 }), 'Did you mean "ttl"?'],
  ],
  names: [
    [(_, job) => timed(job, 'a'), 'The name "a" is already taken'],
    [(a) => a.sink('a', sink), 'The name "a" is already taken'],
    [(a) => a.map(id).name('x').map(id).name('x'), 'The name "x" is already taken'],
    [(a) => a.sink(sink), "A sink's name"],
    [(a) => a.map(id).name(' '), 'not blank'],
    [(a) => a.map(id).name('a\nb'), 'control characters'],
    [(a) => a.map(id).name('x'.repeat(201)), 'at most 200 characters'],
    [(a) => a.union(a).name('x'), 'is not one'],
    [(a) => windowed(a).apply(id).late().name('x'), 'is not one'],
  ],
  'event time': [
    [(a, job) => a.keyBy(id).intervalJoin(job.source('b', source()).keyBy(id)), /right input.*assignTimestamps/],
    [(a, job) => job.source('b', source()).keyBy(id).asOfJoin(a.keyBy(id)), /left input.*assignTimestamps/],
    [(a, job) => windowed(a.union(job.source('b', source())).map(id)), 'assignTimestamps'],
    [(a) => windowed(a.badRecords()), 'assignTimestamps'],
    [(a) => windowed(windowed(a, processing).apply(id)), 'assignTimestamps'],
    [(a) => windowed(windowed(a, processing).apply(id).late()), 'assignTimestamps'],
    [(a) => windowed(windowed(a, processing).apply(id).sideOutput(tag)), 'assignTimestamps'],
  ],
  streams: [
    [(a) => a.keyBy(id).intervalJoin(a), 'Call keyBy() on its argument'],
    [(a) => a.keyBy(id).connect(a), 'Call keyBy() on its argument'],
    [(a) => a.connect(a).process({ left: noop, right: noop, onTimer: noop }), 'Call keyBy() before process()'],
    [(a) => a.union([a]), 'must be a stream, but it is an array'],
    [(a) => a.mapAsync({ open: noop }), 'a function, or an object with map()'],
    [(a) => a.mapAsync(async function* () {}), 'call flatMap() after it'],
    [(a) => a.mapAsync(id, { concurrency: 0 }), 'a whole number from 1 to 100000'],
    [(a) => a.mapAsync(id, { retries: 1.5 }), 'a whole number from 0 to 1000'],
    [(a) => a.mapAsync(id, { onError: null }), 'onError in mapAsync()'],
    [(a) => a.keyBy(id).intervalJoin(a.keyBy(id), 'full').between(0, 1).firstMatch(), 'Use an inner or a left join'],
    [(a) => a.join(a.broadcast()), 'Pass a broadcast to connect()'],
    [(a) => a.union(streamOfAnotherJob()), 'belongs to another job'],
    [() => streamOfAnotherJob().print(), 'already built'],
    [(a) => windowed(a, '1s'), 'tumbling(…), sliding(…) or session(…)'],
    [(a) => a.process(noop).map(id).sideOutput(tag), 'would stay empty'],
    [(a) => a.process(noop).sideOutput('odd'), 'a tag made by outputTag'],
    [(a) => a.sink('out', source()), 'must be a sink'],
    [(_, job) => job.source('b', sink), 'must be a source'],
    [(_, job) => timed(job, 'b', { canLoadFirst: false }).map(id).broadcast({ loadFirst: true }), 'source "b"'],
    [(a) => Array.from({ length: 1000 }, () => a.map(id)), 'at most 1000 operators'],
  ],
};

function refusalOf(describeJob) {
  try {
    build(describeJob);
  } catch (error) {
    expect(error).toMatchObject({ name: 'SangamError', code: 'SANGAM_INVALID_JOB' });
    return error;
  }
  throw new Error('The job was accepted.');
}

describe.each(Object.entries(MISTAKES))('mistakes with %s', (_, mistakes) => {
  it.each(mistakes)('are refused at the call: %#', (mistake, message) => {
    const error = refusalOf((job) => mistake(timed(job, 'a'), job));
    expect(error.message).toMatch(message);
    expect(error.stack).toContain('checks.test.ts');
  });
});

describe('faults that show only in the whole job', () => {
  it('refuses a job without a sink', () => {
    expect(refusalOf((job) => timed(job, 'a')).message).toContain('has no sink');
  });

  it('refuses a function that returns a promise', () => {
    const error = refusalOf((job) => Promise.resolve().then(() => timed(job, 'a')));
    expect(error.message).toContain('must be synchronous');
  });

  it('asks for a name at the second of two operators with one default id', () => {
    const first = (a) => windowed(a).apply(id).print();
    const second = (a) => windowed(a.filter(id)).apply(id).print();
    const error = refusalOf((job) => {
      const a = timed(job, 'a');
      first(a);
      second(a);
    });
    expect(error.message).toMatch(/"window\(a\)".*\.name\(/);
    expect(error.stack).toMatch(/at second /);
  });
});

it('accepts a process function with async open() and close(), fields and inherited methods', () => {
  class Counter {
    count = 0;
    async open() {}
    record() {}
    async close() {}
  }
  const counter = new Counter();
  expect(build((job) => timed(job, 'a').process(counter).print()).nodes[1].operation.functions).toBe(counter);
});
