import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CalendarGrid } from './calendar-grid.ts';

const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];

const gridOf = (timeZone, count, unit = 'ms', offsetMs = 0) =>
  new CalendarGrid({ type: 'calendar', time: 'event', unit, count, offsetMs, timeZone });

function boundsOf(grid, time) {
  const window = grid.paneOf(time);
  return [grid.startOf(window), grid.endOf(window)];
}

/** Reads the zone's clock from Intl's fields, as if it showed UTC. */
function clockOf(timeZone) {
  const numeric = { year: 'numeric', month: 'numeric', day: 'numeric', hour: 'numeric', minute: 'numeric' };
  const format = new Intl.DateTimeFormat('en-US', { timeZone, hourCycle: 'h23', ...numeric, second: 'numeric' });
  return (time) => {
    const { year, month, day, hour, minute, second } = Object.fromEntries(
      format.formatToParts(time).map(({ type, value }) => [type, Number(value)]),
    );
    return Date.UTC(year, month - 1, day, hour, minute, second, new Date(time).getUTCMilliseconds());
  };
}

const CHANGES = [
  ['America/New_York', '2021-03-14T07:00Z', 23 * HOUR],
  ['America/New_York', '2021-11-07T06:00Z', 25 * HOUR],
  ['America/New_York', '1967-10-29T06:00Z', 25 * HOUR],
  // Midnight is skipped, the hour before it is repeated, and the hour after it is repeated.
  ['America/Sao_Paulo', '2017-10-15T03:00Z', 23 * HOUR],
  ['America/Sao_Paulo', '2018-02-18T02:00Z', 25 * HOUR],
  ['America/Havana', '2021-11-07T05:00Z', 25 * HOUR],
  // From 00:01 back into the day before.
  ['America/St_Johns', '2009-11-01T02:31Z', 25 * HOUR],
  ['Australia/Lord_Howe', '2021-10-02T15:30Z', 23.5 * HOUR],
  ['Australia/Lord_Howe', '2021-04-03T15:00Z', 24.5 * HOUR],
  ['Asia/Kathmandu', '1985-12-31T18:30Z', 23.75 * HOUR],
  // 30 December is skipped whole.
  ['Pacific/Apia', '2011-12-30T10:00Z', 24 * HOUR],
];

describe.each(CHANGES)('in %s around %s', (zone, change, dayMs) => {
  const at = Date.parse(change);
  const clock = clockOf(zone);
  const minutes = Array.from({ length: 4 * 1440 }, (_, minute) => at - 2 * DAY + minute * MINUTE);
  const walls = minutes.map(clock);
  const setBackMs = clock(at - MINUTE) + MINUTE - clock(at);

  it('gives the day its length', () => {
    const [start, end] = boundsOf(gridOf(zone, DAY), at);
    expect(end - start).toBe(dayMs);
  });

  it('starts windows where a reader of the clock would', () => {
    const sizes = [15 * MINUTE, 20 * MINUTE, 30 * MINUTE, HOUR, 2 * HOUR, 6 * HOUR, DAY];
    for (const [size, offset] of sizes.flatMap((size) => [0, 90 * MINUTE].map((offset) => [size, offset]))) {
      const grid = gridOf(zone, size, 'ms', offset);
      const cells = walls.map((wall) => Math.floor((wall - offset) / size));
      let highest = cells[0];
      const expected = minutes.filter((time, index) => {
        const starts = size <= setBackMs ? cells[index] !== cells[index - 1] || time === at : cells[index] > highest;
        highest = Math.max(highest, cells[index]);
        return index > 0 && starts;
      });
      const windows = minutes.map((time) => boundsOf(grid, time));
      expect([...new Set(windows.map(([start]) => start))].slice(1)).toEqual(expected);
      expect([...new Set(windows.map(([, end]) => end))].slice(0, -1)).toEqual(expected);
      for (const start of expected) expect(grid.firstAfter(start - 1)).toBe(start);
    }
  });
});

it('gives months, quarters and years as the clock shows them', () => {
  const zones = ['UTC', 'America/Asuncion', 'Asia/Kolkata', 'Europe/Berlin', 'Australia/Lord_Howe'];
  const clocks = new Map(zones.map((zone) => [zone, clockOf(zone)]));
  const times = fc.noBias(fc.integer({ min: Date.UTC(1940, 0), max: Date.UTC(2100, 0) }));
  const property = fc.property(fc.constantFrom(...zones), fc.constantFrom(1, 3, 12), times, (zone, months, time) => {
    const periodAt = (instant) => {
      const date = new Date(clocks.get(zone)(instant));
      return Math.floor((date.getUTCFullYear() * 12 + date.getUTCMonth()) / months);
    };
    const [start, end] = boundsOf(gridOf(zone, months, 'month'), time);
    const period = periodAt(time);
    expect([start - 1, start, end - 1, end].map(periodAt)).toEqual([period - 1, period, period, period + 1]);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it.each([-8.64e15, Date.parse('0050-06-15T00:00Z'), 8.64e15])('has a window around the far time %d', (time) => {
  for (const grid of [gridOf('Europe/Berlin', 12, 'month'), gridOf('Europe/Berlin', DAY)]) {
    const [start, end] = boundsOf(grid, time);
    expect(time - start).toBeGreaterThanOrEqual(0);
    expect(end - time).toBeGreaterThan(0);
    expect(end - start).toBeLessThanOrEqual(366 * DAY);
  }
});
