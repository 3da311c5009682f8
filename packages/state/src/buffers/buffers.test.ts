import { hashAt, keyAt, keyGroupOf, timeAt, valueAt } from '@sangam/records';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { batchOf, entry, KEY_GROUPS, log, offsetsOf, Subtask } from '../../test-support/fixture.ts';
import { DueQueue } from './due-queue.ts';
import { KeyTimeBuffer } from './key-time-buffer.ts';
import { PaneBuffer } from './pane-buffer.ts';

const PADDING = 'x'.repeat(150);
const key = fc.constantFrom('a', 'a#1', 'a#2', 'hot', 'hot', 'hot', 'b', 'c', 'd', 'e');
/** Each round adds some records ahead of the watermark, moves it on, and may restart. */
const rounds = fc.array(
  fc.record({
    records: fc.array(fc.tuple(key, fc.nat(60)), { maxLength: 150, size: 'max' }),
    advance: fc.nat(25),
    restart: fc.constantFrom(false, false, true),
  }),
  { minLength: 3, maxLength: 10 },
);
const idOf = ({ chunk, at }) => Object(valueAt(chunk, at)).id;
const byNumber = (a, b) => a - b;

async function countAlone(buffer, batch, range) {
  let count = 0;
  await buffer.probe(batch, range, { onAlone: () => count++ });
  return count;
}

async function drain(queue, until) {
  const ids: number[] = [];
  await queue.drain(until, (batch) => ids.push(...offsetsOf(batch).map((at) => idOf({ chunk: batch.chunk, at }))));
  return ids;
}

describe('a key and time buffer', () => {
  const make = (space) => new KeyTimeBuffer(space, log('left'), (watermark) => watermark - 30);

  it('finds what a list would, through spills, hash collisions and restores', async () => {
    let coldMatches = 0;
    await fc.assert(
      fc.asyncProperty(rounds, async (script) => {
        const subtask = new Subtask(make);
        const model: { key: string; time: number; id: number }[] = [];
        let watermark = -40;
        for (const { records, advance, restart } of script) {
          for (const [key, ahead] of records) {
            const id = model.push({ key, time: watermark + ahead, id: model.length }) - 1;
            subtask.state.add(entry(key, watermark + ahead, { id, PADDING }));
          }
          await subtask.space.spillToBudget();
          watermark += advance;
          subtask.space.time.advance(watermark);
          await subtask.state.release();
          if (restart) await subtask.restart();

          const probes = batchOf(['a', 'a#1', 'a#3', 'hot', 'b'].map((key, n) => entry(key, watermark + n * 5, null)));
          const found = new Map(offsetsOf(probes).map((at) => [at, [] as number[]]));
          const alone: number[] = [];
          await subtask.state.probe(
            probes,
            { fromMs: -30, toMs: 4 },
            {
              onPair: ({ at }, partner) => void found.get(at)?.push(idOf(partner)),
              onAlone: ({ at }) => void alone.push(at),
            },
          );
          expect(alone).toEqual([...found].flatMap(([at, ids]) => (ids.length === 0 ? at : [])));
          if (subtask.space.diskBytes > 0) coldMatches += [...found.values()].flat().length;
          for (const [at, ids] of found) {
            const time = timeAt(probes.chunk, at);
            const expected = model.filter(
              (r) => r.key === keyAt(probes.chunk, at) && r.time >= time - 30 && r.time <= time + 4,
            );
            expect(ids.sort(byNumber)).toEqual(expected.map(({ id }) => id));
          }
        }
        subtask.space.time.advance(watermark + 100);
        await subtask.state.release();
        expect([subtask.space.memoryBytes, subtask.store.entries.size]).toEqual([0, 0]);
        expect((await subtask.checkpoint()).files).toEqual([]);
      }),
      { seed: 1, numRuns: 25 },
    );
    expect(coldMatches).toBeGreaterThan(1000);
  });

  it('reads almost nothing for keys that it does not have', async () => {
    const subtask = new Subtask(make, 256 * 1024);
    for (let n = 0; n < 10_000; n++) {
      subtask.state.add(entry(`k${n}`, 0, PADDING));
      await subtask.space.spillToBudget();
    }
    const reads = vi.spyOn(subtask.store, 'getMany');
    const probes = batchOf(Array.from({ length: 1000 }, (_, n) => entry(`other${n}`, 0, null)));
    expect(await countAlone(subtask.state, probes, { fromMs: 0, toMs: 0 })).toBe(1000);
    expect(subtask.space.diskBytes).toBeGreaterThan(1_000_000);
    expect(reads.mock.calls.flat(2).length).toBeLessThan(50);
  });

  it('writes each record once, and keeps the number of files small', async () => {
    const subtask = new Subtask(make, 2 ** 26);
    let previous = new Set();
    let writtenBytes = 0;
    let files: { name: string; bytes: number }[] = [];
    for (let n = 0; n < 300; n++) {
      subtask.state.add(entry(`k${n}`, 0, 'x'.repeat(10_000)));
      ({ files } = await subtask.checkpoint());
      for (const { name, bytes } of files) if (!previous.has(name)) writtenBytes += bytes;
      previous = new Set(files.map(({ name }) => name));
    }
    expect(files.length).toBeLessThan(40);
    expect(writtenBytes).toBeLessThan(300 * 10_000 * 4);
    await subtask.restart();
    expect(subtask.state.estimatedCount).toBe(300);
  });

  it('names a damaged or missing file', async () => {
    const subtask = new Subtask(make);
    subtask.state.add(entry('a', 0, 'value'));
    const saved = await subtask.checkpoint();
    const { name } = saved.files[0];
    const intact = Buffer.from((await subtask.storage.get(name)) ?? []);
    for (let at = 0; at < intact.length; at++) {
      await subtask.storage.put(
        name,
        intact.map((byte, index) => (index === at ? byte ^ 1 : byte)),
      );
      await expect(subtask.restore([saved])).rejects.toThrow(`${name} is damaged`);
    }
    await subtask.storage.put(name, intact.subarray(0, -1));
    await expect(subtask.restore([saved])).rejects.toThrow(`${name} is cut short`);
    await subtask.storage.delete([name]);
    await expect(subtask.restore([saved])).rejects.toThrow(`${name} is missing`);
  });

  it('refuses state of a newer format', async () => {
    const subtask = new Subtask(make);
    await expect(subtask.restore([{ data: { format: 3 }, files: [] }])).rejects.toThrow('needs a newer Sangam');
  });

  it('keeps each key group at its own watermark when two subtasks become one', async () => {
    const subtask = new Subtask(make);
    const entries = Array.from({ length: 40 }, (_, n) => entry(`k${n}`, 50, n));
    const halfOf = ({ chunk }) => (keyGroupOf(hashAt(chunk, 0), KEY_GROUPS) < KEY_GROUPS / 2 ? 0 : 1);
    const saved: unknown[] = [];
    for (const [half, watermark] of [10, 100].entries()) {
      await subtask.restore([], half, 2);
      for (const record of entries.filter((record) => halfOf(record) === half)) subtask.state.add(record);
      subtask.state.add(entries.find((record) => halfOf(record) === half) ?? entries[0]);
      subtask.space.time.advance(watermark);
      saved.push(await (await subtask.space.snapshot()).durable);
    }
    await subtask.restore(saved);
    await subtask.restart();
    expect(subtask.space.time.value).toBe(10);
    for (const record of entries) {
      expect(subtask.space.time.of(hashAt(record.chunk, 0))).toBe(halfOf(record) === 0 ? 10 : 100);
      expect(await countAlone(subtask.state, batchOf([record]), { fromMs: -50, toMs: 50 })).toBe(halfOf(record));
    }
  });
});

it('a due queue gives entries by time and arrival, through spills and restores', async () => {
  let spilled = 0;
  await fc.assert(
    fc.asyncProperty(rounds, async (script) => {
      const subtask = new Subtask(
        (space) => new DueQueue(space, { saved: { log: log('queue'), horizonAt: (time) => time + 1 } }),
      );
      let model: { time: number; id: number }[] = [];
      let watermark = 0;
      let id = 0;
      for (const { records, advance, restart } of [...script, { records: [], advance: 100, restart: false }]) {
        for (const [, ahead] of records) {
          model.push({ time: watermark + 1 + ahead, id });
          subtask.state.push(entry('k', watermark + 1 + ahead, { id: id++, PADDING }), 0);
        }
        await subtask.space.spillToBudget();
        spilled += subtask.space.diskBytes;
        watermark += advance;
        subtask.space.time.advance(watermark);
        const taken = await drain(subtask.state, watermark);
        const due = model.filter(({ time }) => time <= watermark).sort((a, b) => a.time - b.time);
        expect(taken).toEqual(due.map(({ id }) => id));
        model = model.filter(({ time }) => time > watermark);
        if (restart) await subtask.restart();
        expect(subtask.state.size).toBe(model.length);
      }
      expect([subtask.space.memoryBytes, subtask.store.entries.size]).toEqual([0, 0]);
    }),
    { seed: 2, numRuns: 25 },
  );
  expect(spilled).toBeGreaterThan(0);
});

it('a due queue keeps little more than its strays on disk, and gives them in order in the end', async () => {
  const { state: queue, space, store } = new Subtask((space) => new DueQueue(space));
  const strays: { time: number; id: number }[] = [];
  for (let now = 0, id = 0; now < 200; now++) {
    for (let n = 0; n < 200; n++) queue.push(entry('k', now, { id: id++, PADDING }), 0);
    const time = now % 4 === 3 ? Number.POSITIVE_INFINITY : 1000 - (now % 3);
    strays.push({ time, id });
    queue.push(entry('k', time, { id: id++, PADDING }), 0);
    await space.spillToBudget();
    expect(await drain(queue, now)).toHaveLength(200);
  }
  expect(space.diskBytes).toBeGreaterThan(0);
  expect(Math.max(space.diskBytes, space.memoryBytes)).toBeLessThan(400_000);
  const inOrder = strays.sort((a, b) => (a.time === b.time ? 0 : a.time - b.time)).map(({ id }) => id);
  expect(await drain(queue, Number.POSITIVE_INFINITY)).toEqual(inOrder);
  expect(store.entries.size).toBe(0);
});

it('a due queue never gives what it agreed to cancel, and gives all the rest in order', async () => {
  const round = fc.record({
    count: fc.nat(5000),
    spread: fc.integer({ min: 1, max: 90 }),
    cancelEvery: fc.integer({ min: 1, max: 4 }),
  });
  let withdrawn = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.array(round, { minLength: 2, maxLength: 5 }),
      fc.constantFrom(2 ** 18, 2 ** 26),
      async (script, budget) => {
        const { state: queue, space } = new Subtask((space) => new DueQueue(space), budget);
        const model = new Map<number, number>();
        let now = 0;
        for (const { count, spread, cancelEvery } of [...script, { count: 0, spread: 1e6, cancelEvery: 1 }]) {
          const tickets = Array.from({ length: count }, (_, n) => {
            const [time, id] = [now + 1 + ((n * 7) % spread), now * 1e4 + n];
            model.set(id, time);
            return [id, queue.push(entry('k', time, { id }), 0)];
          });
          await space.spillToBudget();
          for (const [id, ticket] of tickets.filter((_, n) => n % cancelEvery === 0)) {
            const { size } = queue;
            queue.cancel(ticket);
            if (queue.size < size && model.delete(id)) withdrawn++;
          }
          now += Math.ceil(spread / 2);
          const taken = await drain(queue, now);
          const due = [...model].filter(([, time]) => time <= now).sort((a, b) => a[1] - b[1]);
          expect(taken.join()).toBe(due.map(([id]) => id).join());
          for (const id of taken) model.delete(id);
        }
        expect([queue.size, space.memoryBytes]).toEqual([0, 0]);
      },
    ),
    { seed: 4, numRuns: 12 },
  );
  expect(withdrawn).toBeGreaterThan(1000);
});

describe('a pane buffer', () => {
  const paneOf = (time: number) => Math.floor(time / 10);
  const make = (space) =>
    new PaneBuffer(space, log('panes'), {
      onOversized(key) {
        throw new Error(`${key} is oversized`);
      },
      paneOf,
      panesPerWindow: 3,
      horizonAt: (time) => paneOf(time) * 10,
      onNewPane() {},
    });
  const anySide = { needsLeft: false, needsRight: false };

  it('groups a window by key in order of arrival, through spills, hash collisions and restores', async () => {
    let spilled = 0;
    await fc.assert(
      fc.asyncProperty(rounds, async (script) => {
        const subtask = new Subtask(make);
        const model: { key: string; time: number; id: number; side: number }[] = [];
        let watermark = -40;
        for (const { records, advance, restart } of script) {
          for (const [key, ahead] of records) {
            const record = { key, time: watermark + ahead, id: model.length, side: ahead % 3 === 0 ? 1 : 0 } as const;
            model.push(record);
            subtask.state.add(entry(key, 0, { id: record.id, PADDING }), record.time, record.side);
          }
          await subtask.space.spillToBudget();
          spilled += subtask.space.diskBytes;
          watermark += advance;
          subtask.space.time.advance(watermark);
          await subtask.state.release();
          if (restart) await subtask.restart();

          const firstPane = paneOf(watermark);
          const span = { firstPane, lastPane: firstPane + 2, endTime: firstPane * 10 + 25 };
          const expected = {};
          for (const { key, time, id, side } of model) {
            if (time < firstPane * 10 || time >= span.endTime) continue;
            expected[key] ??= [[], []];
            expected[key][side].push(id);
          }
          const found: unknown[][] = [];
          await subtask.state.forEachKey(span, anySide, ({ key, lefts, rights }) => {
            found.push([key, [lefts.map(idOf), rights.map(idOf)]]);
          });
          expect(found.sort()).toEqual(Object.entries(expected).sort());
          let ofKey;
          await subtask.state.withKey(span, entry('a#1', 0, null), ({ lefts, rights }) => {
            ofKey = [lefts.map(idOf), rights.map(idOf)];
          });
          expect(ofKey).toEqual(expected['a#1'] ?? [[], []]);
        }
        subtask.space.time.advance(Number.POSITIVE_INFINITY);
        await subtask.state.release();
        expect([subtask.space.memoryBytes, subtask.store.entries.size, ...subtask.state.counts]).toEqual([0, 0, 0, 0]);
      }),
      { seed: 3, numRuns: 25 },
    );
    expect(spilled).toBeGreaterThan(0);
  });

  it('refuses one key whose window does not fit in memory', async () => {
    const subtask = new Subtask(make, 2 ** 20);
    const large = entry('hot', 0, 'x'.repeat(500_000));
    for (let n = 0; n < 40; n++) {
      subtask.state.add(large, 0, 0);
      await subtask.space.spillToBudget();
    }
    const readAll = () => subtask.state.forEachKey({ firstPane: 0, lastPane: 0, endTime: 10 }, anySide, () => {});
    await expect(readAll()).rejects.toThrow('hot is oversized');
  });
});
