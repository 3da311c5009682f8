import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { WORKLOADS } from '../workloads.ts';
import { chart } from './chart.ts';
import { headline, sizing } from './headline.ts';
import { publishable } from './merge.ts';
import { fillPage } from './page.ts';
import { sections } from './tables.ts';
import { verdicts } from './targets.ts';

function workload(name, eventsPerSecond) {
  const run = (speed) => ({ seconds: 1e6 / speed, startUpSeconds: 1, cpuSeconds: 2, peakResidentMb: 300 });
  const runs = Object.entries(eventsPerSecond).map(([engine, speed]) => [engine, [run(speed / 2), run(speed)]]);
  const rest = { cpuSecondsPerMillionEvents: {}, peakResidentMb: {}, runs: Object.fromEntries(runs) };
  return { name, events: 1e6, rows: 1, eventsPerSecond, ...rest };
}

const results = (workloads, measurements = {}) => ({
  scale: 1,
  departures: [],
  workloads,
  measurements,
  cliffs: {},
  failures: {},
});
const outcome = (all, target) => verdicts(all).find((verdict) => verdict.target.startsWith(target)).outcome;

/** Sangam leads by 100 times on sliding windows, and by 5 elsewhere but on the first workload. */
const all = Object.entries(WORKLOADS).map(([name, { isSliding, engines }], index) => {
  const others = Object.fromEntries(engines.map((engine) => [engine, 100_000]));
  return workload(name, { ...others, sangam: isSliding ? 1e7 : index === 0 ? 60_000 : 500_000 });
});

describe('targets', () => {
  it('do not let a good mean hide one slow workload', () => {
    expect(outcome(results(all), 'At least 1.3×')).toBe('met');
    expect(outcome(results(all), 'No workload under 0.7×')).toBe('missed');
  });

  it('leave out sliding windows', () => {
    const level = all.map(({ name, eventsPerSecond }) =>
      workload(name, WORKLOADS[name].isSliding ? eventsPerSecond : { sangam: 1, flinkHeap: 1 }),
    );
    expect(verdicts(results(level))[0]).toMatchObject({ measured: '1×', outcome: 'missed' });
  });

  it('are not met by leaving a workload or an engine out', () => {
    expect(outcome(results(all.slice(1)), 'No workload under')).toBe('incomplete');
    expect(outcome(results([workload('kafka', { sangam: 1 })]), 'Ahead of Kafka Streams')).toBe('not measured');
  });

  it('hold a cliff to a multiple of its easy case, or to a figure', () => {
    const cliffs = { 'many-timers': { easy: 4, hard: 6.4 }, 'slow-sink': { easy: 0.1, hard: 3 } };
    const table = sections({ ...results([]), cliffs }).cliffs;
    expect(table).toMatch(/many-timers.*\| 1\.6 +\| At most 1\.5× +\| missed/);
    expect(table).toMatch(/slow-sink.*\| At most 10 s +\| met/);
  });

  it('judge the worst of the hot keys', () => {
    const cases = (...cpu) => ({ 'hot-keys': { cases: cpu.map((cpuSeconds) => ({ cpuSeconds })) } });
    expect(outcome(results([], cases(10, 9, 11)), 'Hot keys')).toBe('met');
    expect(outcome(results([], cases(10, 30, 9)), 'Hot keys')).toBe('missed');
  });
});

describe('the performance page', () => {
  const workloads = [workload('interval', { sangam: 800_000, flinkHeap: 400_000 })];

  it('takes every section, and takes them again unchanged', () => {
    const parts = { ...sections(results(workloads)), chart: 'picture' };
    const page = fillPage(readFileSync(new URL('../../docs/reference/performance.md', import.meta.url), 'utf8'), parts);
    for (const [name, text] of Object.entries(parts)) expect(page).toContain(`<!-- bench:${name} -->\n${text}`);
    expect(page).toMatch(/\| interval +\| 800 \(400–800\) +\| 400 \(200–400\) +\|/);
    expect(fillPage(page, parts)).toBe(page);
  });

  it('has bars in proportion to speed', () => {
    const widths = [...chart(workloads).matchAll(/width="(\d+)" height="14"/g)].map(([, width]) => Number(width));
    expect(widths).toEqual([580, 290]);
  });
});

describe('the headline', () => {
  it('compares like with like, and counts the losses', () => {
    const readme = readFileSync(new URL('../../README.md', import.meta.url), 'utf8');
    const page = fillPage(readme, { headline: headline(results(all)) });
    expect(page).toMatch(/in memory, against Flink on heap.*from 0\.6× to 5×\. It loses 1 of 8 workloads: `interval`/);
    expect(page).toMatch(/on disk, against Flink on RocksDB +\| 5× .* It loses none of 2 workloads/);
  });

  it('names the workloads that a mean lacks', () => {
    expect(headline(results(all.slice(1)))).toContain('Not measured: interval');
  });
});

it('sizes a cluster by the live cost at the highest rate', () => {
  const rate = (eventsPerSecond, cores) => ({ eventsPerSecond, cores, peakResidentMb: 500 });
  expect(sizing({ rates: [rate(5000, 0.2), rate(50_000, 0.5)] })).toContain('about 10 slots');
});

describe('merged runs', () => {
  const older = {
    ...results([workload('interval', { sangam: 1 }), workload('kafka', { sangam: 1 })], { recovery: { seconds: [1] } }),
    failures: { session: 'wrong' },
  };

  it('keep the parts that were not run again, and no figure of one that has failed since', () => {
    const newer = { ...results([workload('session', { sangam: 2 })]), failures: { interval: 'wrong' } };
    const merged = publishable([older, newer]);
    expect(merged.workloads.map(({ name }) => name)).toEqual(['session', 'kafka']);
    expect(merged.measurements).toEqual(older.measurements);
    expect(merged.failures).toEqual({ interval: 'wrong' });
  });

  it('must be of one setting', () => {
    expect(() => publishable([older, { ...results([]), machine: 'another' }])).toThrow('its machine is');
  });

  it('must follow the stated method', () => {
    expect(() => publishable([{ ...older, departures: ['--scale'] }])).toThrow('A run with --scale is not published');
  });
});
