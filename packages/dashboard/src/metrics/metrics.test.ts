import { readFileSync } from 'node:fs';
import { workerMetrics } from '@sangam/http';
import { END_OF_TIME } from '@sangam/protocol';
import { expect, test } from 'vitest';
import { inWindows, Scene, T0 } from '../../../diagnosis/test-support/scene.ts';
import { scrape } from '../../test-support/scrape.ts';
import { serveJobs, WORKER } from '../../test-support/serve.ts';

const busy = () =>
  new Scene()
    .source('orders', [{ lag: 7 }, { lag: 35 }])
    .inputs({ late: 3, watermark: T0 + 500 }, { watermark: END_OF_TIME }, 12);

test('gives the figures of the reports', async () => {
  const { values } = await scrape((await serveJobs([busy().job])).url);
  expect(values('sangam_split_lag_records', { operator: 'orders', split: 'orders-1' })).toEqual([35]);
  expect(values('sangam_input_late_records_total', { operator: 'match' })).toEqual([3, 0]);
  expect(values('sangam_input_watermark_seconds')).toEqual([T0 / 1000 + 0.5, Infinity]);
  expect(values('sangam_join_matches_total', { job_name: 'paid-orders', job_id: 'j1' })).toEqual([12]);
  expect(values('sangam_job_state', { state: 'running' })).toEqual([1]);
  expect(values('sangam_job_warnings', { code: 'late-records' })).toEqual([1]);
  expect(values('sangam_free_slots')).toEqual([3]);
  expect(values('sangam_worker_info', { worker: 'w1', version: '1.2.3' })).toEqual([1]);
  expect(values('sangam_slot_cpu_seconds_total', { worker: 'w1', job_id: 'j1', subtask: '0' })).toEqual([12.5]);
  expect(values('sangam_slot_resident_memory_bytes')).toEqual([2 ** 28]);
});

test('keeps any name as one label value', async () => {
  const name = 'a"} 1\nsangam_workers 99 \\n \\ é';
  const { values } = await scrape((await serveJobs([busy().with({ name }).job])).url);
  expect(values('sangam_job_parallelism', { job_name: name })).toEqual([1]);
  expect(values('sangam_workers')).toEqual([1]);
});

test('has no series twice where operators share a name', async () => {
  const scene = new Scene((left, right) =>
    inWindows()(
      left.map((row) => row),
      right.map((row) => row),
    ),
  );
  const { families } = await scrape((await serveJobs([scene.job])).url);
  const series = families.flatMap(({ name, metrics }) => metrics.map(({ labels }) => name + JSON.stringify(labels)));
  expect(series).toEqual([...new Set(series)]);
});

test('keeps the counters of an ended job, but not its lag', async () => {
  const { values } = await scrape((await serveJobs([busy().finished().job])).url);
  expect([values('sangam_join_matches_total'), values('sangam_split_lag_records')]).toEqual([[12], []]);
});

test('the manual lists every metric and no other', async () => {
  const text = await (await fetch(`${(await serveJobs([])).url}/metrics`)).text();
  const served = [
    ...Array.from(text.matchAll(/^# TYPE (\w+)/gm), ([, name]) => name),
    ...workerMetrics(WORKER, true).map(({ name }) => `sangam_${name}`),
  ];
  const manual = readFileSync(new URL('../../../../docs/reference/metrics.md', import.meta.url), 'utf8');
  expect(new Set(manual.match(/\bsangam_\w+/g))).toEqual(new Set(served));
});
