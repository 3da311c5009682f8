import { tumbling } from 'sangam';
import { describe, expect, test } from 'vitest';
import { EMPTY_SPLIT, inWindows, NOW, Scene, T0, within } from '../../test-support/scene.ts';

const AHEAD = { watermark: T0 + 600_000 };
const SILENT = { advancedAt: NOW - 40_000, lastRecordAt: NOW - 40_000 };

describe('a held watermark', () => {
  const heldBy = (split, options = {}, join = inWindows()) =>
    new Scene(join, options)
      .source('orders', [AHEAD, split])
      .source('payments', [AHEAD])
      .inputs({ watermark: split.watermark }, AHEAD);

  test('names an empty partition, since when, and idleAfter', () => {
    expect(heldBy(EMPTY_SPLIT).warnings()).toEqual(['watermark-held']);
    expect(heldBy(EMPTY_SPLIT).said('watermark-held')).toMatch(
      /partition orders-1 of "orders", which has had no record since 2026-01-05T11:59:00Z \(1m ago\).*to reach 2026-01-05T11:01:00Z.*Set idleAfter/,
    );
  });

  test('names a partition that has gone silent', () => {
    expect(heldBy({ watermark: T0, ...SILENT }).said('watermark-held')).toMatch(/^warning.*orders-1.*\(40s ago\)/);
  });

  test('is told at once, but is no warning at first', () => {
    expect(heldBy({ ...EMPTY_SPLIT, openedAt: NOW - 1000 }).said('watermark-held')).toMatch(/^note.*orders-1/);
  });

  test('is no warning while idleAfter has yet to pass, or where only state waits', () => {
    expect(heldBy(EMPTY_SPLIT, { idleAfter: '5m' }).said('watermark-held')).toMatch(/^note.*after 5m of silence/);
    expect(heldBy(EMPTY_SPLIT, {}, within('0s', '5s')).said('watermark-held')).toMatch(/^note.*release of buffered/);
    expect(heldBy(EMPTY_SPLIT, {}, within('0s', '5s', 'left')).said('watermark-held')).toMatch(/^warning.*unmatched/);
  });

  test('is not blamed on a partition that is idle, has a backlog, or delays no window', () => {
    expect(heldBy({ ...EMPTY_SPLIT, idle: true }).said('watermark-held')).toBeUndefined();
    expect(heldBy({ watermark: T0, ...SILENT, status: 'reading' }).said('watermark-held')).toBeUndefined();
    expect(heldBy({ watermark: T0, ...SILENT }, {}, inWindows(tumbling('1h'))).warnings()).toEqual([]);
  });
});

describe('silence on every input', () => {
  const silent = (options = {}, matches = 0) =>
    new Scene(within('0s', '60s', 'left'), options)
      .source('orders', [SILENT])
      .source('payments', [SILENT])
      .inputs({ watermark: T0 + 30_000 }, { watermark: T0 + 30_000 }, matches);

  test('names the options that are still lacking', () => {
    expect(silent().said('inputs-silent')).toMatch(/^warning.*for 40s.*idleAfter: '10s' and followClock: true/);
    expect(silent({ idleAfter: '1s' }).said('inputs-silent')).toContain('Set followClock: true');
    expect(silent({ idleAfter: '1s', followClock: true }).said('inputs-silent')).toBeUndefined();
  });

  test('is only a note once the join has given results', () => {
    expect(silent({}, 5).said('inputs-silent')).toMatch(/^note/);
  });
});

test('a window that has not ended is a note with its end and the slowest split', () => {
  const scene = new Scene(inWindows(tumbling('1h', { offset: '15m' })), { outOfOrderness: '5s' })
    .source('payments', [{ watermark: T0 + 9999 }])
    .inputs({ watermark: T0 + 30_000 }, { watermark: T0 + 9999 });
  expect(scene.warnings()).toEqual([]);
  expect(scene.said('not-due')).toMatch(
    /2026-01-05T11:15:00Z; it stands at 2026-01-05T11:00:10Z.*payments-0.*5s behind/,
  );
});

describe('the unit of times', () => {
  const reading = (lowestTimestamp, highestTimestamp, options = {}) =>
    new Scene(inWindows(), options).source('orders', [{}], { lowestTimestamp, highestTimestamp });

  test.each([
    ['ms', T0 / 1000, 's'],
    ['ms', T0 * 1000, 'us'],
    ['s', T0 * 1000, 'ms'],
    ['us', T0 / 1000, 'ms'],
    ['ns', T0 / 1000, 'us'],
  ])('read as %s to give %d is taken for %s', (timestampUnit, time, meant) => {
    expect(reading(time, time + 5, { timestampUnit }).said('time-unit')).toContain(
      `timestampUnit: '${meant}' on "orders"`,
    );
  });

  test('is not doubted for small made-up times, or real ones from long ago', () => {
    for (const [lowest, highest] of [
      [0, 9000],
      [0, 2e9],
      [-5000, -1],
      [Date.UTC(1975, 0), Date.UTC(1985, 0)],
      [0, T0],
    ]) {
      expect(reading(lowest, highest).said('time-unit')).toBeUndefined();
    }
  });

  test('may be wrong for only some records, and then explains why they are late', () => {
    const scene = reading(T0 / 1000, T0).inputs({ late: 1, maxLatenessMs: T0 }, {}, 1);
    expect(scene.warnings()).toEqual(['time-unit']);
    expect(scene.said('time-unit')).toMatch(/Some times.*timestamp function/);
  });
});

test('future times are told with how far ahead they lie', () => {
  const scene = new Scene().source('orders', [{}], { futureRecords: 1, highestTimestamp: NOW + 7_200_000 });
  expect(scene.said('future-times')).toMatch(/^warning: "orders" has had 1 record .* 2h from now.*maxFutureSkew/);
});

describe('late records', () => {
  const late = (maxDisorderMs, options = {}) =>
    new Scene(inWindows(), { outOfOrderness: '5s', ...options })
      .source('payments', [{}], { maxDisorderMs })
      .inputs({}, { late: 12, maxLatenessMs: 6400 }, 1)
      .said('late-records');

  test("come with an outOfOrderness that covers the source's disorder, whatever the other input does", () => {
    expect(late(11_400)).toMatch(/12 of the 100 records on the right.*'12s' on "payments".*lateRight\(\)/);
    expect(late(40_000)).toContain("outOfOrderness: '40s'");
  });

  test('that were in order are laid to idleAfter', () => {
    expect(late(0, { idleAfter: '1s' })).toMatch(/'12s'.*raise idleAfter/);
    expect(late(40_000, { idleAfter: '1s' })).not.toContain('idleAfter');
  });
});
