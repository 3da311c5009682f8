import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { scratchFolder, startProgram } from '../../tools/command.ts';
import { available } from '../../tools/services.ts';
import { readPage } from '../docs/pages.ts';
import { ALERTS_FILE } from './definitions.ts';

const RULES = parse(readFileSync(ALERTS_FILE, 'utf8')).groups[0].rules;
const STATES = ['pending', 'running', 'restarting', 'finished', 'stopped', 'cancelled', 'failed'];
const STEP = 15;
const MINUTE = 60;
const FAULT = 12 * MINUTE;
const JOB = 'job_name="orders", job_id="a1"';

/** What a leader and its standby give, by the second, for a job that is well apart from `changes`. */
function cluster(now, changes = {}) {
  const { leader = 'a', standby = 'b', state = 'running', more = {} } = changes;
  const { checkpointAt = now - 5, restarts = 0, lag = 5, watermark = now - 10, memory = 400, pending = 0 } = changes;
  const job = {
    ...Object.fromEntries(STATES.map((one) => [`job_state{${JOB}, state="${one}"`, Number(one === state)])),
    [`job_restarts_total{${JOB}`]: restarts,
    [`checkpoint_completed_time_seconds{${JOB}`]: checkpointAt,
    [`checkpoint_pending_seconds{${JOB}`]: pending,
    ...more,
  };
  const running = {
    [`split_lag_records{${JOB}, split="0"`]: lag,
    [`input_watermark_seconds{${JOB}, side="left"`]: watermark,
    'slot_resident_memory_bytes{worker="w", job_id="a1", subtask="0"': memory,
  };
  const leads = {
    'jobmanager_leader{': 1,
    'worker_slot_memory_limit_bytes{worker="w"': 1000,
    ...(state !== 'removed' && job),
    ...(state === 'running' && running),
  };
  const from = (instance, samples) =>
    Object.entries(instance === null ? {} : samples).map(([series, value]) => [
      `sangam_${series}${series.endsWith('{') ? '' : ', '}job="sangam", instance="${instance}"}`,
      value,
    ]);
  return new Map([...from(leader, leads), ...from(standby, { 'jobmanager_leader{': 0 })]);
}

/** Each has the changes by the seconds since the fault, and the alerts that fire so many minutes after it. */
const SCENES = {
  'all is well': [() => ({}), { 0: [], 25: [] }],
  'S3 refuses writes for 15 minutes': [
    (t) => (t < 15 * MINUTE ? { state: 'restarting', checkpointAt: FAULT, restarts: t / 15 } : { restarts: 60 }),
    {
      1: [],
      6: ['JobNotRunning', 'JobRestartsOften'],
      11: ['JobNotRunning', 'JobRestartsOften', 'CheckpointOld'],
      21: ['JobRestartsOften'],
      30: [],
    },
  ],
  'S3 refuses data files, so the job runs for most of each loop': [
    (t) => ({ state: t % 60 === 0 ? 'restarting' : 'running', checkpointAt: FAULT, restarts: Math.floor(t / 60) }),
    { 9: [], 15: ['CheckpointOld', 'JobRestartsOften'] },
  ],
  'a job that has never had a checkpoint waits for slots': [
    () => ({ state: 'pending', checkpointAt: null }),
    { 4: [], 6: ['JobNotRunning'], 11: ['JobNotRunning', 'CheckpointOld'] },
    { state: 'removed' },
  ],
  'a looping job fails, and is removed': [
    (t) => {
      const state = t < 11 * MINUTE ? 'restarting' : t < 20 * MINUTE ? 'failed' : 'removed';
      return { state, checkpointAt: FAULT, restarts: Math.min(t / 15, 44) };
    },
    { 11: ['JobFailed'], 19: ['JobFailed'], 20: [] },
  ],
  'a job is stopped, and resumed much later': [
    (t) => (t <= 20 * MINUTE ? { state: t < 20 * MINUTE ? 'stopped' : 'running', checkpointAt: FAULT } : {}),
    { 15: [], 20: [], 25: [] },
  ],
  'a standby takes over, and the dead one is not replaced': [
    (t) => (t < 15 ? { leader: null } : { leader: 'b', standby: null, restarts: 1 }),
    { 0: [], 3: [], 16: ['NoStandby'] },
  ],
  'a standby takes over a job that loops': [
    (t) => ({ state: 'restarting', checkpointAt: FAULT, ...(t > 4 * MINUTE && { leader: 'b', standby: 'a' }) }),
    { 6: ['JobNotRunning'], 11: ['JobNotRunning', 'CheckpointOld'] },
  ],
  'only a standby is up': [() => ({ leader: null }), { 1: [], 3: ['NoLeader'] }],
  'nothing can be scraped': [() => ({ leader: null, standby: null }), { 1: [], 3: ['NoLeader'] }],
  'a checkpoint hangs': [(t) => ({ pending: t, checkpointAt: FAULT }), { 1: [], 3: ['CheckpointStuck'] }],
  'a warning lasts': [
    () => ({ more: { [`job_warnings{${JOB}, code="late-records"`]: 1 } }),
    { 4: [], 6: ['JobWarning'] },
  ],
  'lag grows': [(t) => ({ lag: 2000 + t }), { 10: [], 17: ['LagGrowing'] }],
  'a backlog shrinks': [(t) => ({ lag: 1e6 - 100 * t }), { 17: [], 30: [] }],
  'event time stands still': [() => ({ watermark: FAULT }), { 20: [], 26: ['EventTimeBehind'] }],
  'an input has ended': [() => ({ watermark: 'Inf' }), { 30: [] }],
  'a slot is nearly full': [() => ({ memory: 950 }), { 9: [], 11: ['SlotMemoryHigh'] }],
};

function promtoolTest([name, [changesAt, expected, before = {}]]) {
  const end = FAULT + Math.max(...Object.keys(expected).map(Number)) * MINUTE;
  const scrapes = Array.from({ length: end / STEP + 1 }, (_, index) => index * STEP).map((now) =>
    cluster(now, now < FAULT ? before : changesAt(now - FAULT)),
  );
  // Prometheus marks a series as stale at the first scrape that lacks it.
  const valuesOf = (series) =>
    scrapes.map((scrape, index) => scrape.get(series) ?? (scrapes[index - 1]?.has(series) ? 'stale' : '_')).join(' ');
  const allSeries = new Set(scrapes.flatMap((scrape) => [...scrape.keys()]));
  return {
    name,
    interval: `${STEP}s`,
    input_series: [...allSeries].map((series) => ({ series, values: valuesOf(series) })),
    promql_expr_test: Object.entries(expected).map(([minutes, alerts]) => ({
      expr: 'count by (alertname, job) (ALERTS{alertstate="firing"})',
      eval_time: `${FAULT + minutes * MINUTE}s`,
      exp_samples: alerts.map((alert) => ({ labels: `{alertname="Sangam${alert}", job="sangam"}`, value: 1 })),
    })),
  };
}

describe.skipIf(!available('prometheus'))('the alert rules, under promtool', () => {
  const promtool = (scenes) => {
    const tests = { rule_files: [ALERTS_FILE], evaluation_interval: '1m', tests: scenes.map(promtoolTest) };
    const cwd = scratchFolder({ 'tests.json': JSON.stringify(tests) });
    return startProgram('promtool', ['test', 'rules', 'tests.json'], { cwd }).exited;
  };

  it('fire in each scene when they should, and no others', async () => {
    const { code, stdout, stderr } = await promtool(Object.entries(SCENES));
    expect(code, stdout + stderr).toBe(0);
  });

  it('fail a scene that expects none of a failed job', async () => {
    const { code, stderr } = await promtool([['wrong', [() => ({ state: 'failed' }), { 1: [] }]]]);
    expect([code, stderr]).toEqual([1, expect.stringContaining('SangamJobFailed')]);
  });
});

it('has a scene and a row in the manual for every rule', () => {
  const fired = Object.values(SCENES).flatMap(([, expected]) => Object.values(expected).flat());
  expect(new Set(fired.map((name) => `Sangam${name}`))).toEqual(new Set(RULES.map(({ alert }) => alert)));
  const rows = readPage('docs/guides/monitoring.md').prose.matchAll(/^\| `(Sangam\w+)` \| (\w+) \|/gm);
  expect([...rows].map((row) => row.slice(1))).toEqual(RULES.map(({ alert, labels }) => [alert, labels.severity]));
});
