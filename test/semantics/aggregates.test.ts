import fc from 'fast-check';
import { count, countDistinct, defineAggregator, defineJob, first, last, max, mean, min, sum } from 'sangam';
import { describe, expect, it } from 'vitest';
import { anyWindows, conditions, lateness, PLAIN_KEYS, runs, scripts, WINDOWS } from './arbitraries.ts';
import { addSinks, assignerOf, collected, JOIN_SINKS, sourceOf } from './join-jobs.ts';
import { ModelOperator } from './model/index.ts';
import { playerOf } from './rows.ts';
import { play, playModel } from './script.ts';

const between = (min, max) => fc.integer({ min, max });
// Quarters add up exactly in any order, so the model's plain sum is the exact one.
const extra = fc.record({
  n: fc.oneof({ weight: 4, arbitrary: between(-9, 9).map((n) => n / 4) }, fc.constantFrom(null, undefined)),
});
const script = (options = {}) => scripts({ sources: ['left'], keys: PLAIN_KEYS, extra, ...options });
const manySlides = fc.record({
  type: fc.constant('sliding'),
  size: between(8, 30),
  slide: between(1, 3),
  offset: between(-3, 3),
});

const FIELDS = {
  rows: count(),
  positive: count(({ n }) => n > 0),
  sum: sum(({ n }) => n),
  mean: mean(({ n }) => n),
  min: min(({ n }) => n),
  max: max(({ id }) => id),
  first: first(({ id }) => id),
  last: last(({ id, n }) => [id, n]),
  // It is as large as the padding, so that blocks leave a tiny memory.
  padding: last(({ padding }) => padding),
};

const GROWING = {
  values: countDistinct(({ n }) => n),
  ids: defineAggregator({
    start: () => [],
    add: (ids, { id }) => Object.assign(ids, { [ids.length]: id }),
    merge: (a, b) => Object.assign(b, [...a.splice(0), ...b]),
    result: (ids) => ids.splice(0).sort(),
  }),
};

function modelRow(events, [start, end], { grows }, flags = {}) {
  const values = events.map(({ n }) => n).filter((n) => n !== null && n !== undefined);
  const orNull = (value) => (values.length === 0 ? null : value);
  const total = values.reduce((a, b) => a + b, 0);
  const inTime = events.toSorted((a, b) => a.ts - b.ts);
  const ids = events.map(({ id }) => id).sort();
  return {
    key: events[0].key,
    window: { start, end, ...flags },
    rows: events.length,
    positive: values.filter((n) => n > 0).length,
    sum: orNull(total),
    mean: orNull(total / values.length),
    min: orNull(Math.min(...values)),
    max: ids.at(-1),
    first: inTime[0].id,
    last: [inTime.at(-1).id, inTime.at(-1).n],
    ...(grows && { values: new Set(values).size, ids }),
  };
}

function jobOf(spec) {
  return defineJob('aggregate', (job) => {
    const windowed = sourceOf(job, 'left')
      .keyBy(({ key }) => key)
      .window(assignerOf(spec.window))
      .allowedLateness(spec.lateness ?? 0);
    const results = (spec.every ? windowed.emitEvery(spec.every) : windowed).aggregate({
      ...FIELDS,
      ...(spec.grows && GROWING),
    });
    addSinks({ results: results.map(({ padding, ...row }) => row), late: [results.late()] });
  });
}

function modelOf(spec, emit, rowOf) {
  const out = {
    result: ({ left, context, ts }) => emit('rows', rowOf(left, context), ts),
    late: (_, event) => emit('late-left', event.id, event.ts),
  };
  return playerOf(new ModelOperator({ ...spec, op: 'window' }, out), () => ['left']);
}

async function expectModel(times, specs, steps, job, model, sinks = JOIN_SINKS) {
  let rows = 0;
  const property = fc.asyncProperty(specs, steps, conditions, async (spec, script, conditions) => {
    const expected = playModel(script, (emit) => model(spec, emit));
    expect(await play(job(spec), sinks, script, conditions)).toEqual(expected);
    rows += expected.flat().filter((line) => line.startsWith('rows')).length;
  });
  await fc.assert(property, runs(times));
  expect(rows).toBeGreaterThan(times);
}

describe('aggregate', () => {
  it.each(Object.entries({ ...WINDOWS, 'long sliding': manySlides }))('over %s windows is as the model', (_, window) =>
    expectModel(20, fc.record({ window, lateness, grows: fc.boolean() }), script({ batch: 6 }), jobOf, (spec, emit) =>
      modelOf(spec, emit, (events, bounds) => modelRow(events, bounds, spec)),
    ),
  );

  it('gives at each tick exactly the open windows that have changed', () => {
    const window = fc.oneof(WINDOWS.tumbling, WINDOWS.sliding, manySlides);
    const specs = fc.record({ window, lateness, grows: fc.boolean(), every: fc.constantFrom(10, 25) });
    return expectModel(30, specs, script({ tick: 10 }), jobOf, (spec, emit) => {
      const finals = modelOf(spec, emit, (events, bounds) => modelRow(events, bounds, spec, { isEarly: false }));
      const { size, slide = size, offset } = spec.window;
      const open = new Map();
      let [watermark, clock] = [-Infinity, 0];
      return {
        push(source, event) {
          finals.push(source, event);
          for (let start = event.ts - size + 1; start <= event.ts; start++) {
            if ((start - offset) % slide !== 0) continue;
            const id = `${event.key} ${start}`;
            open.set(id, { start, events: [...(open.get(id)?.events ?? []), event], hasChanged: true });
          }
        },
        watermark(source, time) {
          watermark = Math.max(watermark, time);
          finals.watermark(source, time);
        },
        clock(now) {
          const isTick = Math.floor(now / spec.every) > Math.floor(clock / spec.every);
          clock = now;
          for (const window of isTick ? open.values() : []) {
            const end = window.start + size;
            if (window.hasChanged && end - 1 > watermark) {
              emit('rows', modelRow(window.events, [window.start, end], spec, { isEarly: true }), end - 1);
            }
            window.hasChanged = false;
          }
        },
        end: finals.end,
      };
    });
  });

  it('goes by the clock in processing time', () => {
    const ticks = (least, most) => between(least, most).map((count) => count * 10);
    const time = fc.constant('processing');
    const window = fc.oneof(
      fc.record({ type: fc.constant('tumbling'), time, size: ticks(1, 4) }),
      fc.record({ type: fc.constant('sliding'), time, size: ticks(1, 6), slide: ticks(1, 3) }),
      fc.record({ type: fc.constant('session'), time, gap: ticks(1, 3) }),
    );
    return expectModel(15, fc.record({ window }), script({ tick: 10 }), jobOf, (spec, emit) => {
      const model = modelOf(spec, emit, (events, bounds) => modelRow(events, bounds, spec));
      let arrival = 0;
      return {
        push: (source, event) => model.push(source, { ...event, ts: arrival }),
        watermark() {},
        clock(now) {
          arrival = now;
          model.watermark('left', now - 1);
        },
        end: model.end,
      };
    });
  });
});

const withIds = ({ id, key, padding }) => ({ id, key, ids: [id], padding });
/** It changes both of its arguments. */
const joinIds = (a, b) => Object.assign(a, { ids: a.ids.concat(b.ids.splice(0)) });

it('reduces each window to one record', () =>
  expectModel(
    25,
    fc.record({ window: fc.oneof(anyWindows, manySlides), lateness }),
    script(),
    (spec) =>
      defineJob('reduce', (job) => {
        const results = sourceOf(job, 'left')
          .map(({ gap, ...event }) => ({ ...withIds(event), gap }))
          .keyBy(({ key }) => key)
          .window(assignerOf(spec.window))
          .allowedLateness(spec.lateness)
          .reduce(joinIds);
        addSinks({ results: results.map(({ ids }) => ids.splice(0).sort()), late: [results.late()] });
      }),
    (spec, emit) => modelOf(spec, emit, (events) => events.map(({ id }) => id).sort()),
  ));

it('gives the running value of a key after each record', () =>
  expectModel(
    15,
    fc.constant({}),
    script(),
    () =>
      defineJob('running', (job) =>
        sourceOf(job, 'left')
          .map(withIds)
          .keyBy(({ key }) => key)
          .reduce(joinIds)
          .map(({ ids }) => ids.splice(0))
          .sink('rows', collected),
      ),
    (_, emit) => {
      const seen = [];
      const push = (_, event) => {
        seen.push(event);
        emit(
          'rows',
          seen.filter(({ key }) => key === event.key).map(({ id }) => id),
          event.ts,
        );
      };
      return { push, watermark() {}, end() {} };
    },
    ['rows'],
  ));

it('drops exactly the duplicates that it has not forgotten', () =>
  expectModel(
    40,
    between(0, 9),
    script({ batch: 8 }),
    (within) =>
      defineJob('distinct', (job) =>
        sourceOf(job, 'left')
          // Only keys are kept, so it takes a long one to leave memory.
          .keyBy(({ key, padding = '' }) => key + padding)
          .distinct({ within })
          .map(({ id }) => id)
          .sink('rows', collected),
      ),
    (within, emit) => {
      const passed = [];
      let watermark = -Infinity;
      return {
        push(_, event) {
          const isTwin = ({ key, ts }) =>
            key === event.key && Math.abs(ts - event.ts) <= within && ts + within >= watermark;
          if (passed.some(isTwin)) return;
          passed.push(event);
          emit('rows', event.id, event.ts);
        },
        watermark(_, time) {
          watermark = Math.max(watermark, time);
        },
        end() {},
      };
    },
    ['rows'],
  ));
