import { buildJob } from '@sangam/api';
import {
  count,
  countDistinct,
  defineAggregator,
  defineJob,
  fromElements,
  last,
  max,
  mean,
  min,
  session,
  sliding,
  sum,
  tumbling,
} from 'sangam';
import { expect, it } from 'vitest';
import { start } from './harness.ts';

const keyed = (job) => job.source('in', fromElements([]), { timestamp: ({ ts }) => ts }).keyBy(({ key }) => key);
const nothing = () => {};
const value = (record) => record.value;
const own = (parts) => defineAggregator({ start: () => 0, add: (n) => n + 1, merge: (a, b) => a + b, ...parts });

async function run(describe, values) {
  const { test, values: rows } = await start((job) => describe(keyed(job)).name('op').print('rows'));
  await test.push('in', ...values.map((value, n) => ({ key: 'a', ts: n, value })));
  await test.end();
  return rows();
}

const aggregate = (field, values) => run((keys) => keys.window(sliding(4, 2)).aggregate({ field }), values);

class Money {}

it.each([
  ['text in a sum', sum(value), [1, '2'], /aggregator "field".*sum\(\) takes numbers.*"2"/s],
  ['NaN in a mean', mean(value), [1, Number.NaN], /mean\(\) takes numbers.*NaN/s],
  ['two types in a maximum', max(value), [1, '2'], /cannot compare "2" with 1/],
  ['two types in two slides', max(value), [1, 1, '2'], /aggregator "field".*cannot compare/s],
  ['an invalid date', min(value), [new Date(Number.NaN)], /min\(\) takes numbers, strings or dates/],
  ['an object among distinct values', countDistinct(value), [{}], /countDistinct\(\) takes/],
  [
    'a function that throws',
    sum((record) => record.no.such),
    [1],
    /"op".*aggregator "field"|aggregator "field".*"op"/s,
  ],
  ['a promise for a value', sum(() => Promise.resolve(1)), [1], /promise/i],
  ['a promise from a test', count(() => Promise.resolve(false)), [1], /promise/i],
  ['a class instance', last(() => new Money()), [1], /Money/],
  ['an add() without return', own({ add() {} }), [1], /add\(\).*undefined/s],
  ['a merge() without return', own({ merge() {} }), [1, 1, 1], /merge\(\).*undefined/s],
  ['a promise from add()', own({ add: (n) => Promise.resolve(n) }), [1], /promise/i],
  ['an accumulator of a class', own({ add: () => new Money() }), [1], /Money/],
])('fails on %s, and names it', async (_, field, values, message) => {
  await expect(aggregate(field, values)).rejects.toThrow(message);
});

it.each([
  ['a window', (keys) => keys.window(tumbling(10))],
  ['a key', (keys) => keys],
])('fails on a reducer of %s that has no return', async (_, of) => {
  await expect(run((keys) => of(keys).reduce(nothing), [1, 2])).rejects.toThrow(/undefined/);
});

it('sums exactly, whatever the order', async () => {
  const total = async (values) =>
    (await run((keys) => keys.window(tumbling(10)).aggregate({ total: sum(value) }), values))[0].total;
  expect(await total([1e100, 0.1, -1e100, 0.2])).toBe(0.1 + 0.2);
  expect(await total([2n ** 64n, 1, null])).toBe(2n ** 64n + 1n);
});

it.each([
  [(keys) => keys.window(tumbling(1)).aggregate({}), /an object that names aggregators/],
  [(keys) => keys.window(tumbling(1)).aggregate(count()), /an object that names aggregators/],
  [(keys) => keys.window(tumbling(1)).aggregate({ rows: count }), /field "rows".*an aggregator/],
  [(keys) => keys.window(tumbling(1)).aggregate({ window: count() }), /name that the row itself needs/],
  [(keys) => keys.window(tumbling(1)).aggregate({ total: sum('size') }), /argument of sum\(\)/],
  [(keys) => keys.window(session(1)).emitEvery('1s'), /cannot go with sessions/],
  [(keys) => keys.window(tumbling(1)).emitEvery('1s').apply(String), /Only aggregate\(\)/],
  [(keys) => keys.window(tumbling(1)).skipOversizedKeys().reduce(String), /Remove skipOversizedKeys/],
  [(keys) => keys.window(tumbling('1d', { timeZone: 'America/Gotham' })), /timeZone.*America\/Gotham/s],
  [(keys) => keys.window(tumbling('0mo')), /size of tumbling/],
  [(keys) => keys.window(sliding('1mo', '1d')), /size of sliding/],
  [(keys) => keys.window(sliding('2d', '1d', { timeZone: 'Asia/Tokyo' })), /timeZone/],
  [(keys) => keys.distinct({}), /within/],
  [() => defineAggregator({ start: () => 0, add: String }), /merge in defineAggregator/],
])('refuses mistake %# in the graph', (describe, message) => {
  const job = defineJob('mistake', (job) => describe(keyed(job)).print());
  expect(() => buildJob(job, {})).toThrow(message);
});
