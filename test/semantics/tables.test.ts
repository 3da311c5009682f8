import fc from 'fast-check';
import { defineJob, fromElements } from 'sangam';
import { testJob } from 'sangam/testing';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { conditions, JOIN_KEYS, runs, scripts, withEarlyEnd } from './arbitraries.ts';
import { start } from './harness.ts';
import { collected, sourceOf } from './join-jobs.ts';
import { asOfModel } from './model/as-of.ts';
import { batchJoin, rowsAfter, tableJoinModel } from './model/tables.ts';
import { keyText } from './model/types.ts';
import { PADDING, play, playModel } from './script.ts';

const key = (record) => record.key;
const ref = (row) => row.ref;
const tableOf = (stream) => stream.keyBy(key).toTable((change) => (change.isDelete ? null : change));
const untimed = (job, name) => job.source(name, fromElements([]));
const kinds = fc.constantFrom('inner', 'left');
const isDelete = fc.constantFrom(false, false, true);
const sources = ['left', 'right'];

let warn;
beforeEach(() => {
  warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  return () => warn.mockRestore();
});

describe('tableJoin', () => {
  const joinJob = (kind, loadFirst, isTimed) =>
    defineJob('table-join', (job) =>
      (isTimed ? sourceOf : untimed)(job, 'left')
        .keyBy(key)
        .tableJoin(tableOf(sourceOf(job, 'right').filter(() => true)), kind, { loadFirst })
        .apply((record, row, ctx) => [record.id, row?.id ?? null, keyText(ctx.key)])
        .sink('rows', collected),
    );

  it('gives the rows of the model after every step', async () => {
    const extra = fc.record({ isDelete });
    const steps = fc.oneof(
      scripts({ sources, keys: JOIN_KEYS, extra }),
      // The table comes late, so that many records wait through restores.
      scripts({ sources: [...Array(7).fill('left'), 'right'], keys: JOIN_KEYS, extra }),
    );
    let matches = 0;
    const flags = fc.record({ kind: kinds, loadFirst: fc.boolean(), isTimed: fc.boolean() });
    const property = fc.asyncProperty(flags, steps, conditions, async (flags, script, conditions) => {
      const { kind, loadFirst, isTimed } = flags;
      const loadCount = loadFirst ? (script.find(({ push }) => push === 'right')?.records.length ?? Infinity) : 0;
      const expected = playModel(script, (emit) =>
        tableJoinModel(
          kind,
          (changes) => changes.length < loadCount,
          (sink, value, time) => emit(sink, value, isTimed ? time : Number.NaN),
        ),
      );
      expect(await play(joinJob(kind, loadFirst, isTimed), ['rows'], script, conditions)).toEqual(expected);
      matches += expected.flat().filter((line) => line.includes('"right')).length;
    });
    await fc.assert(property, runs(30));
    expect(matches).toBeGreaterThan(30);
  });

  it('holds the watermark while records wait, and then takes no notice of the table', async () => {
    const { test, values } = await start(
      (job) =>
        sourceOf(job, 'left')
          .keyBy(key)
          .tableJoin(tableOf(sourceOf(job, 'right')))
          .apply(({ id }) => id)
          .keyBy(() => 'all')
          .process((id, ctx) => ctx.emit([id, ctx.watermark]))
          .sink('rows', collected),
      { parallelism: 2 },
    );
    await test.push('left', { id: 'waited', key: 'a', ts: 5 });
    await test.watermark('left', 100);
    await test.push('right', { key: 'a', ts: -1000 });
    await test.push('left', { id: 'next', key: 'a', ts: 101 });
    expect(values()).toEqual([
      ['waited', -Infinity],
      ['next', 100],
    ]);
  });

  it('waits for every source of a table, through a union, a join of tables and a restore', async () => {
    const { test, values } = await start((job) => {
      const users = tableOf(untimed(job, 'users').union(untimed(job, 'more users')));
      const placed = users.join(tableOf(untimed(job, 'towns')), ref).apply((_, town) => town.name);
      untimed(job, 'orders')
        .keyBy(key)
        .tableJoin(placed, 'left')
        .flatApply((order, town) => [order.key, town])
        .sink('rows', collected);
    });
    await test.push('orders', { key: 'ann' });
    await test.push('users', { key: 'ann', ref: 1 });
    await test.restart({ parallelism: 3 });
    await test.push('towns', { key: 1n, name: 'Pune' });
    expect(values()).toEqual([]);
    await test.push('more users');
    expect(values()).toEqual(['ann', 'Pune']);
  });

  it('keeps falsy rows, deletes on undefined, and gives each call its own copy of a row', async () => {
    const { test, values } = await start((job) =>
      untimed(job, 'left')
        .keyBy(key)
        .tableJoin(
          untimed(job, 'right')
            .keyBy(key)
            .toTable(({ row }) => row),
        )
        .apply((_, row) => (Array.isArray(row) ? row.push('mine') : row))
        .sink('rows', collected),
    );
    const rows = [0, '', false, [], 'gone'];
    await test.push('right', ...rows.map((row, key) => ({ key, row })), { key: 4 });
    await test.push('left', ...[0, 1, 2, 3, 3, 4].map((key) => ({ key })));
    expect(values()).toEqual([0, '', false, 1, 1]);
  });

  it('warns of a change without a key', async () => {
    const test = await testJob(joinJob('inner', true, false));
    await test.push('right', { id: 'nameless', key: null, ts: 0 });
    await test.close();
    expect(warn.mock.calls.flat()).toEqual([expect.stringMatching(/skips the table's change .*nameless.* toTable/s)]);
  });
});

it('joins as of a time with a table as the model does, where a delete is no match', async () => {
  const steps = withEarlyEnd(scripts({ sources, keys: JOIN_KEYS, extra: fc.record({ isDelete }) }), sources);
  const spec = fc.record({ kind: kinds, within: fc.option(fc.nat(15), { nil: undefined }) });
  let deleted = 0;
  const property = fc.asyncProperty(spec, steps, conditions, async ({ kind, within }, script, conditions) => {
    const job = defineJob('as-of', (job) => {
      const join = sourceOf(job, 'left')
        .keyBy(key)
        .asOfJoin(tableOf(sourceOf(job, 'right')), kind);
      (within === undefined ? join : join.within(within))
        .apply((left, row, ctx) => [left.id, row?.id ?? null, ctx.rightTimestamp])
        .sink('rows', collected);
    });
    const expected = playModel(script, (emit) => {
      const result = ({ left, right, ts }) => {
        const row = right?.isDelete ? null : right;
        deleted += Number(row !== right);
        if (row !== null || kind === 'left') emit('rows', [left.id, row?.id ?? null, row?.ts ?? null], ts);
      };
      const model = asOfModel({ kind, within }, { result, late() {} });
      const marks = { left: -Infinity, right: -Infinity };
      return {
        push: model.record,
        watermark(source, time) {
          marks[source] = Math.max(marks[source], time);
          model.advance(Math.min(marks.left, marks.right));
        },
        end: () => model.advance(Infinity),
      };
    });
    expect(await play(job, ['rows'], script, conditions)).toEqual(expected);
  });
  await fc.assert(property, runs(25));
  expect(deleted).toBeGreaterThan(10);
});

describe('a join by foreign key', () => {
  /** It goes on to the partner's own foreign key, and deletes some rows by its result. */
  const pair = (row, other) =>
    other?.gap === 9 ? null : { id: `${row.id}+${other?.id}`, ref: other?.ref, gap: row.gap };
  const SHAPES = {
    'two tables': (left, right, join) => join(left, right),
    'a table and itself': (left, _, join) => join(left, left),
    'a chain': (left, right, join) => join(join(left, right), left),
    'a joined table on the right': (left, right, join) => join(left, join(right, left)),
  };

  /** Applies the changes that a job has given. */
  function tableFrom(outputs) {
    const rows = new Map();
    for (const { key, value } of outputs.map(({ value }) => value)) {
      if (value !== null) rows.set(keyText(key), value);
      else expect(rows.delete(keyText(key)), `${keyText(key)} is there to be deleted`).toBe(true);
    }
    return rows;
  }

  async function expectBatchJoin(shape, kind, script, { spill, ...options }) {
    let joins = 0;
    const job = defineJob('foreign-key', (job) => {
      const [left, right] = sources.map((name) => tableOf(sourceOf(job, name)));
      const join = (rows, others) =>
        rows
          .join(others, ref, kind)
          .apply(pair)
          .name(`join ${joins++ % 2}`);
      joins = 0;
      shape(left, right, join).changes().sink('rows', collected);
    });
    const test = await testJob(job, spill ? { ...options, stateMemory: '16kb' } : options);
    const changes = { left: [], right: [] };
    let rows = 0;
    try {
      for (const step of script) {
        if ('restart' in step) await test.restart({ parallelism: step.restart });
        if (!('push' in step)) continue;
        changes[step.push].push(...step.records);
        await test.push(step.push, ...step.records);
        const expected = shape(rowsAfter(changes.left), rowsAfter(changes.right), (a, b) =>
          batchJoin(a, b, kind, pair),
        );
        expect(tableFrom(test.output('rows'))).toEqual(expected);
        rows += expected.size;
      }
    } finally {
      await test.close();
    }
    return rows;
  }

  it.each(Object.entries(SHAPES))('of %s equals the batch join whenever its inputs rest', async (_, shape) => {
    const keys = ['a', 'b', 'c', 'd', 'e', 'a', 'b', 7, 7n, ['a', 1], null];
    const extra = fc.record({
      isDelete,
      ref: fc.constantFrom(...keys, undefined),
      padding: fc.constantFrom('', PADDING),
    });
    let rows = 0;
    const steps = scripts({ sources, keys, extra, batch: 12 });
    const property = fc.asyncProperty(kinds, steps, conditions, async (kind, script, conditions) => {
      rows += await expectBatchJoin(shape, kind, script, conditions);
    });
    await fc.assert(property, runs(10));
    expect(rows).toBeGreaterThan(20);
  });

  it.each([false, true])('follows many rows to one foreign key and away again (spilling: %s)', async (spill) => {
    let count = 0;
    const change = (key, more) => ({ id: `c${count++}`, key, ts: 0, ...more });
    const rows = (step, more) => ({
      push: 'left',
      records: Array.from({ length: 300 / step }, (_, n) => change(n * step, more(n))),
    });
    const partners = (more) => ({ push: 'right', records: [change('x', more), change('y')] });
    const script = [
      rows(1, (n) => ({ ref: 'x', padding: n % 100 === 0 ? PADDING : '' })),
      partners(),
      { restart: 3 },
      rows(2, () => ({ ref: 'y' })),
      partners({ isDelete: true }),
      rows(1, (n) => ({ ref: 'x', isDelete: n % 30 > 0 })),
      { restart: 1 },
      partners(),
      rows(30, () => ({ isDelete: true })),
      rows(3, () => ({ ref: 'x' })),
      partners(),
    ];
    expect(await expectBatchJoin(SHAPES['two tables'], 'inner', script, { parallelism: 2, spill })).toBeGreaterThan(
      500,
    );
  });

  it.each([
    ['foreign key function', () => JSON.parse('{'), pair, /foreign key function of "placed\/keys" failed on .*ann/s],
    ['function', ref, () => JSON.parse('{'), /function of "placed\/partners" failed on .*ann/s],
    ['promise', ref, () => Promise.resolve(1), /returned a promise/],
    ['key', (row) => row, pair, /"placed\/partners", the key of .*ann.* has the type Object/s],
  ])('names the place of a bad %s', async (_, foreignKey, fn, message) => {
    const { test } = await start((job) => {
      const users = tableOf(untimed(job, 'users'));
      users.join(users, foreignKey, 'left').apply(fn).name('placed').changes().sink('rows', collected);
    });
    await expect(test.push('users', { key: 'ann', ref: 'bob' })).rejects.toThrow(message);
  });
});
