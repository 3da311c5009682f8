// Each record carries a few commands. The same functions carry them out in the engine and in the model.
import fc from 'fast-check';
import { broadcastState, defineJob, listState, mapState, outputTag, valueState } from 'sangam';
import { expect, it } from 'vitest';
import { conditions, runs, scripts } from './arbitraries.ts';
import { collected, sourceOf } from './join-jobs.ts';
import { processModel } from './model/process.ts';
import { keyText } from './model/types.ts';
import { play, playModel } from './script.ts';

const TICK = 10;
const KEYS = ['a', 'a', 'b', 1, 1n, ['a']];
const MAP_KEYS = ['x', 'y', 2, 2n, ['x', 1]];
const timerLog = outputTag('timers');
const rules = broadcastState('rules');

const statesWith = (ttl) => ({
  value: valueState('value', { ttl }),
  list: listState('list', { ttl }),
  map: mapState('map', { ttl }),
});

/** Timers fall on few times, so that they are often set twice or cancelled. */
const eventTime = (event, n) => Math.floor(event.ts / 4) * 4 + n * 4;
const clockTime = (ctx, n) => ctx.processingTime + (n + 1) * TICK;

const STATE_COMMANDS = {
  set: ({ value }, ctx, event) => ctx.state(value).set(event),
  unset: ({ value }, ctx) => ctx.state(value).clear(),
  add: ({ list }, ctx, event) => ctx.state(list).add(event),
  clearList: ({ list }, ctx, _, n) => n === 0 && ctx.state(list).clear(),
  put: ({ map }, ctx, event, n) => ctx.state(map).set(MAP_KEYS[n], event),
  remove: ({ map }, ctx, _, n) => ctx.emit(['removed', ctx.state(map).delete(MAP_KEYS[n])]),
  clearMap: ({ map }, ctx, _, n) => n === 0 && ctx.state(map).clear(),
};
const TIMER_COMMANDS = {
  atEventTime: (_, ctx, event, n) => ctx.timers.atEventTime(eventTime(event, n)),
  cancelEventTime: (_, ctx, event, n) => ctx.timers.cancelEventTime(eventTime(event, n)),
  atProcessingTime: (_, ctx, _event, n) => ctx.timers.atProcessingTime(clockTime(ctx, n)),
  cancelProcessingTime: (_, ctx, _event, n) => ctx.timers.cancelProcessingTime(clockTime(ctx, n)),
};
const COMMANDS = { ...STATE_COMMANDS, ...TIMER_COMMANDS };

const entriesOf = (map) => [[...map].map(([key, { id }]) => `${keyText(key)}=${id}`).sort(), map.size, map.has(2)];

function contents({ value, list, map }, ctx) {
  const items = ctx.state(list);
  return [
    keyText(ctx.key),
    ctx.state(value).get()?.id,
    [...items].map(({ id }) => id),
    items.size,
    entriesOf(ctx.state(map)),
  ];
}

function keyedFunctions(states, more = () => []) {
  return {
    record(event, ctx) {
      for (const [command, n] of event.commands) COMMANDS[command](states, ctx, event, n);
      ctx.emit([event.id, ctx.timestamp, String(ctx.watermark), contents(states, ctx), more(ctx)]);
    },
    onTimer(time, ctx) {
      ctx.output(timerLog, [ctx.timeDomain, time, contents(states, ctx), more(ctx)]);
      // What one timer writes shows in the next, so their order is checked too.
      ctx.state(states.list).add({ id: `timer${time}` });
      if (ctx.timeDomain !== 'event') return;
      if (time % 3 === 0) ctx.timers.atEventTime(time + 1);
      if (time % 5 === 0) ctx.timers.cancelEventTime(time + 4);
    },
  };
}

function updateRules(event, ctx) {
  const state = ctx.state(rules);
  for (const [command, n] of event.commands) {
    if (command === 'clearMap') state.clear();
    else if (command.startsWith('cancel')) state.delete(MAP_KEYS[n]);
    else state.set(MAP_KEYS[n], event);
  }
}

const readRules = (ctx) => entriesOf(ctx.state(rules));
const key = (event) => event.key;

async function expectModel(count, { sources, commands = COMMANDS, functions, connect }) {
  const command = fc.tuple(fc.constantFrom(...Object.keys(commands)), fc.nat(MAP_KEYS.length - 1));
  const extra = fc.record({ commands: fc.array(command, { minLength: 1, maxLength: 3 }) });
  const job = defineJob('process', (job) => {
    const results = connect(...sources.map((name) => sourceOf(job, name))).process(functions);
    results.sink('rows', collected);
    results.sideOutput(timerLog).sink('timers', collected);
  });
  const timed = sources.filter((source) => source !== 'broadcast');
  const property = fc.asyncProperty(
    scripts({ sources, keys: KEYS, extra, tick: TICK }),
    conditions,
    async (script, conditions) => {
      const expected = playModel(script, (emit) => processModel(functions, timed, emit));
      expect(await play(job, ['rows', 'timers'], script, conditions)).toEqual(expected);
    },
  );
  await fc.assert(property, runs(count));
}

it('keeps value, list and map state for each key', () =>
  expectModel(20, {
    sources: ['record'],
    commands: STATE_COMMANDS,
    functions: keyedFunctions(statesWith()),
    connect: (a) => a.keyBy(key),
  }));

it('expires each value and entry a ttl after it was written', () =>
  expectModel(20, {
    sources: ['record'],
    functions: keyedFunctions(statesWith(2 * TICK)),
    connect: (a) => a.keyBy(key),
  }));

it('fires the timers of a co-process function once each and in order', () => {
  const { record, onTimer } = keyedFunctions(statesWith());
  const functions = { left: record, right: record, onTimer };
  return expectModel(30, { sources: ['left', 'right'], functions, connect: (a, b) => a.connect(b).keyBy(key, key) });
});

it('shows every subtask the whole broadcast state', () => {
  const record = (event, ctx) => ctx.emit([event.id, String(ctx.watermark), readRules(ctx)]);
  // The first operator spreads the records over the subtasks.
  const spread = (stream) => stream.keyBy(key).process((event, ctx) => ctx.emit(event));
  return expectModel(15, {
    sources: ['record', 'broadcast'],
    functions: { record, broadcast: updateRules },
    connect: (a, b) => spread(a).connect(b.broadcast()),
  });
});

it('has keyed state and timers beside broadcast state', () =>
  expectModel(20, {
    sources: ['record', 'broadcast'],
    functions: { ...keyedFunctions(statesWith(), readRules), broadcast: updateRules },
    connect: (a, b) => a.keyBy(key).connect(b.broadcast()),
  }));
