// What `why` says of tables, and of as-of joins that should be table joins. Each cure is applied.
import { describe, expect, test } from 'vitest';
import { NOW, T0 } from '../../packages/diagnosis/test-support/scene.ts';
import { trial } from './trial.ts';

const DAY = 86_400_000;
const byId = (row) => row.id;
const rows = (change = (_) => ({})) => Array.from({ length: 100 }, (_, n) => ({ id: `k${n}`, at: T0, ...change(n) }));
const topic = (records) => ({ partitions: [records] });
const file = (records) => ({ partitions: [records], file: true });

const tableOf = (stream, key = byId) => stream.keyBy(key).toTable();
const asOf = (left, right) => left.keyBy(byId).asOfJoin(right.keyBy(byId)).apply(byId);
const asOfTable = (left, right) => left.keyBy(byId).asOfJoin(tableOf(right)).apply(byId);
const tableJoin =
  ({ key = byId, kind = 'inner', loadFirst = true } = {}) =>
  (left, right) =>
    left.keyBy(byId).tableJoin(tableOf(right, key), kind, { loadFirst }).apply(byId);
const byForeignKey =
  ({ key }) =>
  (left, right) =>
    tableOf(left).join(tableOf(right, key), byId).apply(byId).changes();

async function cureOf(setup, code) {
  const { rows, warnings, finding } = await trial(setup);
  expect([rows.length, warnings]).toEqual([0, [code]]);
  return finding(code).cure;
}

async function expectCured(setup, warnings = []) {
  const after = await trial(setup);
  expect([after.rows.length, after.warnings]).toEqual([100, warnings]);
}

describe.each([
  ['a stream', asOf, /call toTable\(\) on the right input and use tableJoin\(\)/],
  ['a table', asOfTable, /current row, use tableJoin\(\)/],
])('tableJoin, for an as-of join with %s', (_, match, advice) => {
  test.each([
    ['watermark-held', { left: file(rows()), right: topic(rows(() => ({ at: T0 - 30 * DAY }))), seconds: 16 }],
    ['inputs-silent', { left: topic(rows()), right: topic(rows()), seconds: 16 }],
    ['outside-bounds', { left: file(rows()), right: file(rows(() => ({ at: NOW }))) }],
  ])('%s', async (code, setup) => {
    expect(await cureOf({ ...setup, match }, code)).toMatch(advice);
    await expectCured({ ...setup, match: tableJoin() });
  });
});

test('tableJoin is not suggested where the records hold the watermark', async () => {
  const setup = { left: topic(rows()), right: file(rows(() => ({ at: NOW }))), match: asOf, seconds: 16 };
  expect(await cureOf(setup, 'watermark-held')).not.toContain('tableJoin');
});

test('a quiet table is not blamed for a later wait', async () => {
  const match = (left, right) =>
    left
      .keyBy(byId)
      .tableJoin(tableOf(right))
      .apply((row) => row)
      .keyBy(byId)
      .process({ inTimeOrder: true, record: (row, ctx) => ctx.emit(row.id) });
  const setup = { left: topic(rows()), right: topic(rows(() => ({ at: T0 - DAY }))), match, seconds: 16 };
  const { cause, cure } = (await trial(setup)).finding('inputs-silent');
  expect(`${cause} ${cure}`).toContain('"left"');
  expect(`${cause} ${cure}`).not.toContain('"right"');
});

test('loading-first: the rest of the table, or loadFirst: false', async () => {
  const right = { ...file([{ id: 'other', at: T0 }]), unfinished: true };
  const setup = { left: topic(rows()), right, match: tableJoin({ kind: 'left' }), seconds: 11 };
  const loading = await trial(setup);
  expect([loading.rows, loading.warnings]).toEqual([[], []]);
  expect(loading.finding('loading-first').cause).toMatch(/holds 100 records back until "right".*It is delivering/);
  expect(() => loading.finding('keys-disjoint')).toThrow();
  const stuck = { ...setup, right: { ...right, partitions: [[]] } };
  expect(await cureOf(stuck, 'loading-first')).toContain('pass { loadFirst: false } to tableJoin()');
  await expectCured({ ...setup, right: file(rows()) });
  await expectCured({ ...stuck, match: tableJoin({ kind: 'left', loadFirst: false }) }, ['empty-input']);
});

describe.each([
  ['a table join', tableJoin],
  ['a join by foreign key', byForeignKey],
])('keys that never match in %s', (_, join) => {
  test.each([
    ['key-types', (n) => n, /wrap the right key in String/, ({ id }) => `k${id}`],
    ['keys-disjoint', (n) => `K${n}`, /toLowerCase/, ({ id }) => id.toLowerCase()],
    ['null-keys', () => undefined, /name of the field/, ({ code }) => code],
  ])('%s', async (code, idOf, advice, key) => {
    const setup = { left: file(rows()), right: file(rows((n) => ({ id: idOf(n), code: `k${n}` }))) };
    expect(await cureOf({ ...setup, match: join({ key: byId }) }, code)).toMatch(advice);
    await expectCured({ ...setup, match: join({ key }) });
  });
});
