// Keys with large maps, lists, sets of timers and sessions, which are written as patches and read back in pieces.
import fc from 'fast-check';
import { broadcastState, listState, mapState, session, valueState } from 'sangam';
import { describe, expect, it } from 'vitest';
import { start } from './harness.ts';
import { collected, sourceOf } from './join-jobs.ts';

function dice(seed) {
  const draws = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 60_000 });
  return (limit) => draws.pop() % limit;
}

const MEMORIES = ['24kb', '64mb'];

describe.each(MEMORIES)('with %s of memory', (stateMemory) => {
  it('keeps large maps in the order of a Map, with lists and values beside them', async () => {
    const [map, list, value] = [mapState('map'), listState('list'), valueState('value')];
    const spell = (n) => [`k${n}`, n, BigInt(n), [n, 'x'], n + 0.5][n % 5];
    const apply = ({ op, n, text }, state) => {
      if (op === 'set') state.map.set(spell(n), text);
      if (op === 'delete') return state.map.delete(spell(n));
      if (op === 'get') return state.map.get(spell(n));
      if (op === 'shift') for (const [key] of state.map) return state.map.delete(key);
      if (op === 'grow') for (const [key, old] of state.map) if (old.length % 7 === 0) state.map.set(key, `${old}+`);
      if (op === 'add') state.list.add(text);
      if (op === 'value') state.value.set(text);
      if (op === 'unset') state.value.clear();
      if (op === 'clear') state[n % 2 ? 'map' : 'list'].clear();
      if (op === 'dump') return [[...state.map], state.map.size, [...state.list], state.list.size, state.value.get()];
      return null;
    };
    const modelState = () => {
      const [pairs, items, values] = [new Map(), [], []];
      return {
        map: {
          set: (key, text) => pairs.set(String(key), [key, text]),
          get: (key) => pairs.get(String(key))?.[1],
          delete: (key) => pairs.delete(String(key)),
          clear: () => pairs.clear(),
          get size() {
            return pairs.size;
          },
          [Symbol.iterator]: () => pairs.values(),
        },
        list: {
          add: (text) => items.push(text),
          clear: () => items.splice(0),
          get size() {
            return items.length;
          },
          [Symbol.iterator]: () => items.values(),
        },
        value: { set: (text) => values.unshift(text), get: () => values[0], clear: () => values.splice(0) },
      };
    };
    const { test, values } = await start(
      (job) =>
        sourceOf(job, 'in')
          .keyBy(({ key }) => key)
          .process((record, ctx) => {
            const state = { map: ctx.state(map), list: ctx.state(list), value: ctx.state(value) };
            ctx.emit([record.id, apply(record, state)]);
          })
          .sink('rows', collected),
      { stateMemory },
    );
    const below = dice(1);
    const models = Array.from({ length: 5 }, modelState);
    const expected = [];
    const ops = ['set', 'set', 'set', 'set', 'set', 'delete', 'get', 'shift', 'add', 'add', 'value', 'unset'];
    for (let round = 0; round < 90; round++) {
      const count = round % 30 === 0 ? 1500 : 1 + below(12);
      const records = Array.from({ length: count }, () => ({
        op: count > 12 || below(12) > 0 ? ops[below(ops.length)] : ['dump', 'dump', 'grow', 'clear'][below(4)],
        key: below(5),
        n: below(400),
        text: 'é'.repeat(below(4) === 0 ? below(90) : 5),
      }));
      if (round === 89) records.push(...models.map((_, key) => ({ op: 'dump', key })));
      const numbered = records.map((record, index) => ({ ...record, id: expected.length + index, ts: 0 }));
      for (const record of numbered) expected.push([record.id, apply(record, models[record.key])]);
      await test.push('in', ...numbered);
      if (below(3) === 0) await test.restart({ parallelism: 1 + below(3) });
    }
    expect(values().sort(([a], [b]) => a - b)).toEqual(expected);
  });

  it('fires thousands of timers on a few keys once each, in order of time', async () => {
    const { test, values } = await start(
      (job) =>
        sourceOf(job, 'in')
          .keyBy(({ key }) => key)
          .process({
            record: ({ at, cancel }, ctx) => ctx.timers[cancel ? 'cancelEventTime' : 'atEventTime'](at),
            onTimer: (at, ctx) => ctx.emit([ctx.key, at]),
          })
          .sink('rows', collected),
      { stateMemory },
    );
    const below = dice(2);
    const pending = new Map();
    const expected = [];
    for (let now = 0; now <= 3000; now += 75) {
      const records = Array.from({ length: now % 1500 === 0 ? 4000 : 15 }, () => ({
        key: below(3),
        at: now + 1 + below(2500),
        cancel: below(4) === 0,
        ts: now,
      }));
      for (const { key, at, cancel } of records)
        cancel ? pending.delete(`${key} ${at}`) : pending.set(`${key} ${at}`, [key, at]);
      await test.push('in', ...records);
      if (below(2) === 0) await test.restart();
      const watermark = now === 3000 ? 9000 : now + 75;
      await test.watermark('in', watermark);
      for (const [id, timer] of pending) if (timer[1] <= watermark && pending.delete(id)) expected.push(timer);
    }
    const byTime = (a, b) => a[1] - b[1] || a[0] - b[0];
    expect(values().map(([, at]) => at)).toEqual(expected.toSorted(byTime).map(([, at]) => at));
    expect(values().sort(byTime)).toEqual(expected.sort(byTime));
  });

  it('gives the records of long and merging sessions in one order, wherever they were kept', async () => {
    const rowsWith = async (restarts) => {
      const { test, values } = await start(
        (job) =>
          sourceOf(job, 'in')
            .keyBy(({ key }) => key)
            .window(session(10))
            .allowedLateness(3000)
            .apply(
              (records, { key, window, isRefire }) =>
                `${key} ${window.start} ${window.end} ${isRefire} ${records.map(({ id }) => id)}`,
            )
            .sink('rows', collected),
        restarts ? { stateMemory } : {},
      );
      const below = dice(3);
      let id = 0;
      for (let now = 0; now < 6000; now += 200) {
        // Key 0 has many small sessions. The others have a few large ones, which later records bridge.
        const record = () => {
          const key = below(3);
          const ts =
            key === 0
              ? now - 500 + 3 * below(600)
              : 15 * below(6) + (below(40) === 0 ? 8 : 0) + now - (now % 1000) + 900;
          return { key, ts, id: id++, padding: 'x'.repeat(below(120)) };
        };
        await test.push('in', ...Array.from({ length: now % 1000 === 0 ? 300 : 25 }, record));
        await test.watermark('in', now);
        if (restarts) await test.restart({ parallelism: 1 + ((now / 200) % 3) });
      }
      await test.end();
      return values().sort();
    };
    const expected = await rowsWith(false);
    expect(expected.length).toBeGreaterThan(300);
    expect(await rowsWith(true)).toEqual(expected);
  });
});

it('iterates over broadcast state in the same order after a restore and a rescale', async () => {
  const rules = broadcastState('rules');
  const { test, values } = await start((job) =>
    sourceOf(job, 'in')
      .connect(sourceOf(job, 'polls').broadcast())
      .process({
        record: (_, ctx) => ctx.emit([...ctx.state(rules).keys()].join()),
        broadcast({ clear, drop = [], names }, ctx) {
          if (clear) ctx.state(rules).clear();
          for (const name of drop) ctx.state(rules).delete(name);
          // Large enough for the log to be written afresh on the way.
          for (const name of names) ctx.state(rules).set(name, name.padEnd(60_000));
        },
      })
      .sink('rows', collected),
  );
  const polls = [
    [{ names: ['default'] }, 'default'],
    [{ clear: true, names: ['vip', 'default'] }, 'vip,default'],
    [{ names: ['new', 'vip'] }, 'vip,default,new'],
    [{ drop: ['vip'], names: ['last', 'vip'] }, 'default,new,last,vip'],
    [{ clear: true, names: ['vip', 'last', 'new', 'default'] }, 'vip,last,new,default'],
    [{ drop: ['last'], names: ['new', 'last'] }, 'vip,new,default,last'],
  ];
  for (const [index, [poll]] of polls.entries()) {
    await test.push('polls', { ...poll, ts: 0 });
    await test.restart({ parallelism: 1 + (index % 3) });
    await test.push('in', { ts: 0 });
  }
  expect(values()).toEqual(polls.map(([, order]) => order));
});
