import { systemClock } from '@sangam/base';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { NOW, Scene } from '../test-support/scene.ts';
import { FORGOTTEN_MS, LASTED_MS } from './announcer.ts';
import { MAX_HISTORY_POINTS } from './history.ts';
import { Monitor, SAMPLE_INTERVAL_MS } from './monitor.ts';

let scene;
let jobs;
let told;
let monitor;

beforeEach(() => {
  vi.useFakeTimers({ now: NOW });
  scene = new Scene().inputs({}, {}, 1);
  jobs = [scene];
  told = [];
  const view = { jobs: () => jobs.map(({ job }) => structuredClone(job)), workers: () => [] };
  monitor = new Monitor(view, systemClock, (_, { code }) => told.push(code));
});
afterEach(() => vi.useRealTimers());

const late = (count) => scene.inputs({ late: count, maxLatenessMs: count }, {}, 1);

function run(samples, recordsPerSecond) {
  for (let sample = 0; sample < samples; sample++) {
    scene.report.elapsedMs += SAMPLE_INTERVAL_MS;
    scene.operator('orders').recordsOut += (recordsPerSecond * SAMPLE_INTERVAL_MS) / 1000;
    vi.advanceTimersByTime(SAMPLE_INTERVAL_MS);
  }
}

test('answers at once, but warns only of what has lasted, and once as the figures change', () => {
  late(1);
  expect(monitor.findings('j1')[0].code).toBe('late-records');
  vi.advanceTimersByTime(LASTED_MS);
  expect(told).toEqual([]);
  for (let count = 2; count < 6; count++) {
    late(count);
    vi.advanceTimersByTime(60_000);
    expect(told).toEqual(['late-records']);
  }
});

test('says nothing of a condition that keeps passing', () => {
  for (let round = 0; round < 20; round++) {
    late(round % 2);
    vi.advanceTimersByTime(2 * SAMPLE_INTERVAL_MS);
  }
  expect(told).toEqual([]);
});

test('warns again only of a condition that had long been gone', () => {
  for (const [goneMs, times] of [
    [0, 1],
    [60_000, 1],
    [FORGOTTEN_MS, 2],
  ]) {
    late(0);
    vi.advanceTimersByTime(goneMs);
    late(1);
    vi.advanceTimersByTime(20_000);
    expect(told).toHaveLength(times);
  }
});

test('warns without delay of a job that has finished, but not of one that ended before it started', () => {
  jobs.push(
    new Scene()
      .inputs({ nullKeys: 100 }, {})
      .finished()
      .with({ id: 'old', endedAt: NOW - 1 }),
  );
  late(1).finished();
  vi.advanceTimersByTime(SAMPLE_INTERVAL_MS);
  expect(told).toEqual(['late-records']);
});

test('takes rates from recent reports, and starts afresh with a new attempt', () => {
  run(5, 1000);
  expect(monitor.history(scene.job).at(-1).inPerSecond).toBe(1000);
  scene
    .with({ runningSince: Date.now(), restarts: 1 })
    .source('orders', [{ records: 0 }])
    .source('payments', [{ records: 0 }]);
  scene.report.elapsedMs = 0;
  run(2, 50);
  expect(
    monitor
      .history(scene.job)
      .slice(-2)
      .map(({ inPerSecond }) => inPerSecond),
  ).toEqual([50, 50]);
});

test('remembers that a join matched in an earlier attempt', () => {
  run(1, 0);
  const sample = (key, type) => ({ keySample: [{ rank: 0, key, type, firstTimestamp: null, lastTimestamp: null }] });
  scene.with({ runningSince: Date.now() }).inputs(sample('1', 'number'), sample('"a"', 'string'));
  expect(scene.warnings()).toContain('key-types');
  expect(monitor.findings('j1').map(({ code }) => code)).not.toContain('key-types');
});

test('bounds its history, forgets a job that has gone, and stops when closed', () => {
  run(MAX_HISTORY_POINTS + 10, 1);
  expect(monitor.history(scene.job)).toHaveLength(MAX_HISTORY_POINTS);
  jobs = [];
  run(1, 0);
  expect(monitor.findings('j1')).toEqual([]);
  expect(monitor.history(scene.job)).toEqual([]);
  monitor.close();
  expect(vi.getTimerCount()).toBe(0);
});
