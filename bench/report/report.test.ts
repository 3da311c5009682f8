import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { WORKLOADS } from '../workloads.ts';
import { chart } from './chart.ts';
import { fillPage } from './page.ts';
import { sections } from './tables.ts';
import { verdicts } from './targets.ts';

function workload(name, eventsPerSecond) {
  const run = (speed) => ({ seconds: 1e6 / speed, startUpSeconds: 1, cpuSeconds: 2, peakResidentMb: 300 });
  const runs = Object.entries(eventsPerSecond).map(([engine, speed]) => [engine, [run(speed / 2), run(speed)]]);
  const rest = { cpuSecondsPerMillionEvents: {}, peakResidentMb: {}, runs: Object.fromEntries(runs) };
  return { name, events: 1e6, rows: 1, eventsPerSecond, ...rest };
}

const results = (workloads, measurements = {}) => ({ scale: 1, workloads, measurements, failures: {} });
const outcome = (all, target) => verdicts(all).find((verdict) => verdict.target.startsWith(target)).outcome;

describe('targets', () => {
  const all = Object.keys(WORKLOADS).map((name, index) =>
    workload(name, { sangam: index === 0 ? 140_000 : 400_000, flinkRocksdb: 100_000 }),
  );

  it('do not let a good mean hide one slow workload', () => {
    expect(outcome(results(all), 'At least 3×')).toBe('met');
    expect(outcome(results(all), 'No workload under')).toBe('missed');
  });

  it('are not met by leaving a workload or an engine out', () => {
    expect(outcome(results(all.slice(1)), 'No workload under')).toBe('incomplete');
    expect(outcome(results(all), 'At least level')).toBe('not measured');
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
    const page = fillPage(readFileSync(new URL('../../docs/performance.md', import.meta.url), 'utf8'), parts);
    for (const [name, text] of Object.entries(parts)) expect(page).toContain(`<!-- bench:${name} -->\n${text}`);
    expect(page).toMatch(/\| interval +\| 800 \(400–800\) +\| 400 \(200–400\) +\|/);
    expect(fillPage(page, parts)).toBe(page);
  });

  it('has bars in proportion to speed', () => {
    const widths = [...chart(workloads).matchAll(/width="(\d+)" height="14"/g)].map(([, width]) => Number(width));
    expect(widths).toEqual([580, 290]);
  });
});
