import fc from 'fast-check';
import { expect, it } from 'vitest';
import { conditions, kinds, PLAIN_KEYS, runs, scripts } from './arbitraries.ts';
import { JOIN_SINKS, joinJob } from './join-jobs.ts';
import { ModelOperator } from './model/index.ts';
import { keepsOrder, modelOutputs, playerOf, rowOf, sidesOf } from './rows.ts';
import { play, playModel } from './script.ts';

const TICK = 10;
const ticks = (min, max) => fc.integer({ min, max }).map((count) => count * TICK);
const time = fc.constant('processing');

const windows = fc.oneof(
  fc.record({ type: fc.constant('tumbling'), time, size: ticks(1, 4), offset: ticks(-2, 2) }),
  fc.record({ type: fc.constant('sliding'), time, size: ticks(1, 5), slide: ticks(1, 3) }),
  fc.record({ type: fc.constant('session'), time, gap: ticks(1, 3) }),
);

/** An event-time window whose records are stamped on arrival, and whose watermark is just behind the clock. */
function clockModel(spec, emit) {
  const operator = playerOf(new ModelOperator(spec, modelOutputs(emit, keepsOrder(spec))), (source) => [source]);
  let arrival = 0;
  return {
    push(source, event) {
      if (spec.op !== 'window' || source === 'left') operator.push(source, { ...event, ts: arrival });
    },
    watermark() {},
    clock(now) {
      arrival = now;
      for (const source of ['left', 'right']) operator.watermark(source, now - 1);
    },
    end: operator.end,
  };
}

it('fires processing-time windows by the clock alone, and finds no record late', async () => {
  const specs = fc.record({ op: fc.constantFrom('join', 'coGroup', 'window'), kind: kinds, window: windows });
  const steps = scripts({ sources: ['left', 'right'], keys: PLAIN_KEYS, tick: TICK });
  const property = fc.asyncProperty(specs, steps, conditions, async (spec, script, conditions) => {
    const job = joinJob(spec, (call, key) => rowOf(call, key, keepsOrder(spec)));
    expect(await play(job, JOIN_SINKS, script, conditions)).toEqual(
      playModel(script, (emit) => clockModel(spec, emit)),
    );
  });
  await fc.assert(property, runs(30));
});

it.each([
  { type: 'tumbling', size: 3 },
  { type: 'tumbling', size: 1 },
  { type: 'session', gap: 2 },
  { type: 'session', gap: 1 },
])('gives each record once, in whichever millisecond of a window it arrives: %j', async (window) => {
  const ids = ['0', '1', '2', '3', '4', '5', '6'];
  const steps = ids.flatMap((id) => [{ push: 'left', records: [{ id, key: 'a', ts: 0 }] }, { clock: 1 }]);
  const job = joinJob(
    { op: 'join', kind: 'left', window: { ...window, time: 'processing' } },
    (call) => sidesOf(call, true)[0],
  );
  const trace = await play(job, JOIN_SINKS, steps, { parallelism: 1 });
  expect(trace.flat().sort()).toEqual(ids.map((id) => `rows "${id}" @NaN`));
});
