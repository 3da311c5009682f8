import { count, fromElements, tumbling } from 'sangam';
import { expect, it } from 'vitest';
import { start } from './harness.ts';

const MINUTE_MS = 60_000;
const source = (job, name) => job.source(name, fromElements([]), { timestamp: (ts) => ts });
const one = () => 1;

function periodOf(size, timeZone) {
  const format = new Intl.DateTimeFormat('en-CA', { timeZone });
  return (ts) => {
    const [year, month, day] = format.format(ts).split('-').map(Number);
    if (size === '1w') return Math.floor((Date.UTC(year, month - 1, day) / 86_400_000 + 3) / 7);
    return { '1d': [year, month, day], '1mo': [year, month], '3mo': [year, Math.ceil(month / 3)], '1y': year }[size];
  };
}

it.each([
  // Midnight is skipped, and then an hour before it repeated.
  ['1d', 'America/Sao_Paulo', '2017-10-12', 30],
  ['1d', 'America/Sao_Paulo', '2018-02-14', 30],
  // The hour after midnight is repeated.
  ['1d', 'America/Havana', '2021-11-04', 30],
  ['1d', 'Australia/Lord_Howe', '2021-04-01', 30],
  // A whole day is skipped.
  ['1d', 'Pacific/Apia', '2011-12-27', 30],
  ['1w', 'Asia/Kathmandu', '1969-12-10', 225],
  ['1mo', 'America/New_York', '2020-01-20', 600],
  ['3mo', undefined, '1969-05-01', 3000],
  ['1y', 'Pacific/Kiritimati', '2019-06-01', 6000],
])('cuts %s in %s from %s as Intl does, in every windowed operator', async (size, timeZone, from, stepMinutes) => {
  const windows = tumbling(size, { timeZone });
  const { test, values } = await start((job) => {
    const [left, right] = [source(job, 'left'), source(job, 'right')];
    const row = (rows, { start, end }) => ({ start, end, rows });
    const counted = left.keyBy(one).window(windows).aggregate({ rows: count() });
    counted.map(({ rows, window }) => row(rows, window)).print('aggregate');
    const groups = left.coGroup(right).where(one).equalTo(one).window(windows);
    groups.apply((lefts, _, { window }) => row(lefts.length, window)).print('coGroup');
    const pairs = left.join(right).where(one).equalTo(one).window(windows);
    pairs.apply((ts, other) => `${ts} ${other}`).print('join');
  });
  const times = Array.from({ length: 300 }, (_, n) => Date.parse(from) + n * stepMinutes * MINUTE_MS);
  const others = times.filter((_, n) => n % 25 === 0);
  await test.push('left', ...times.slice(0, 150));
  await test.push('right', ...others);
  for (const side of ['left', 'right']) await test.watermark(side, times[140]);
  await test.restart({ parallelism: 2 });
  await test.push('left', ...times.slice(150));
  await test.end();

  const period = periodOf(size, timeZone ?? 'UTC');
  const name = (ts) => String(period(ts));
  const names = new Map(times.map((ts) => [ts, name(ts)]));
  const rows = values('aggregate');
  expect(rows.map(({ start }) => name(start))).toEqual([...new Set(names.values())]);
  for (const { start, end, rows: size } of rows) {
    expect(size).toBe(times.filter((ts) => names.get(ts) === name(start)).length);
    const edges = [start - 1, start, end - 1, end].map((ts) => name(ts) === name(start));
    expect(edges).toEqual([false, true, true, false]);
  }
  expect(values('coGroup')).toEqual(rows);
  const pairs = times.flatMap((ts) => others.filter((o) => names.get(o) === names.get(ts)).map((o) => `${ts} ${o}`));
  expect(values('join').sort()).toEqual(pairs.sort());
});
