import { describe, expect, test } from 'vitest';
import { EMPTY_SPLIT, inWindows, keys, NOW, Scene, T0 } from '../../test-support/scene.ts';

const healthy = () => {
  const side = { watermark: T0 + 30_000, keySample: keys(['a', 'b']) };
  return new Scene().inputs(side, side, 1200);
};
const failure = (agoMs) => ({
  at: NOW - agoMs,
  retry: 'always',
  code: 'X',
  message: 'Worker w1 was lost.',
  stack: null,
});

test('a healthy job has no warning, and says what it is doing', () => {
  expect(healthy().warnings()).toEqual([]);
  expect(healthy().said('progress')).toMatch(
    /running for 1m.*100 records from "orders".*1,200 rows to "out" \(20 a second\)/,
  );
});

test.each(['pending', 'restarting', 'finished', 'stopped', 'cancelled', 'failed'])(
  'there is an answer for a job that is %s and has no reports',
  (state) => {
    const findings = healthy().with({ state, reports: [] }).findings();
    expect(findings.map(({ code }) => code)).toEqual([state === 'failed' ? 'job-failed' : 'progress']);
  },
);

test('too few slots come with the commands that help', () => {
  const waiting = (free, workers) =>
    healthy().with({ state: 'pending', reports: [], waitingForSlots: { needed: 4, free, workers } });
  expect(waiting(1, 1).said('too-few-slots')).toMatch(/4 slots, and 1 is free on 1 worker.*--slots 3.*rescale j1 1/);
  expect(waiting(0, 0).said('too-few-slots')).toMatch(
    /no worker has registered. Start a worker: sangam worker --slots 4.$/,
  );
});

test('a restart is a warning until the job runs again, or while it keeps failing', () => {
  const after = (status) =>
    healthy()
      .with({ restarts: 1, ...status })
      .said('restarts');
  expect(after({ state: 'restarting', failures: [failure(1000)] })).toMatch(/^warning.*Worker w1 was lost/);
  expect(after({ failures: [failure(61_000)] })).toMatch(/^note.*restarted 1 time/);
  expect(after({ failures: [failure(9000), failure(2000)], runningSince: NOW - 1000 })).toMatch(/^warning/);
  expect(after({ failures: [failure(3_600_000)] })).toBeUndefined();
});

test('a quota is named in place of the backpressure that it causes, until the pauses are over', () => {
  const throttled = (throttle) => {
    const scene = healthy();
    scene.report.tasks.at(-1).sinkBlockedMs = 59_000;
    scene.operator('out').throttle = throttle;
    return scene;
  };
  const paused = throttled({ totalMs: 40_000, lastMs: 5000, until: NOW + 2000 });
  expect(paused.warnings()).toEqual(['quota']);
  expect(paused.said('quota')).toMatch(/quota slows the writing of "out".*40s in all.*producer_byte_rate/);
  expect(throttled({ totalMs: 50, lastMs: 50, until: NOW }).said('quota')).toMatch(/^note/);
  expect(throttled({ totalMs: 40_000, lastMs: 5000, until: NOW - 20_000 }).warnings()).toEqual(['backpressure']);
});

describe('an input without records', () => {
  const NONE = { records: 0, bufferedRows: 0 };

  test('is traced to its source', () => {
    const scene = new Scene().source('payments', [EMPTY_SPLIT]).inputs({}, NONE);
    expect(scene.said('empty-input')).toMatch(/^warning.*right input \(from "payments"\).*100 records on the other/);
    expect(scene.with({ runningSince: NOW - 2000 }).said('empty-input')).toMatch(/^note/);
  });

  test('is traced to the filter that lets nothing through', () => {
    const scene = new Scene((left, right) => inWindows()(left, right.filter(() => false).name('settled')));
    scene.operator('settled').recordsIn = 100;
    expect(scene.inputs({}, NONE).said('empty-input')).toContain('"settled" has taken 100 records');
  });

  test('is not one whose rows were restored', () => {
    expect(new Scene().inputs({}, { records: 0 }).said('empty-input')).toBeUndefined();
  });
});

describe('backpressure', () => {
  const loaded = (source, join) => {
    const scene = healthy();
    Object.assign(scene.report.tasks[0], { idleMs: 0, ...source });
    Object.assign(scene.report.tasks[2], { idleMs: 0, ...join });
    return scene;
  };

  test('is laid at the busy task, not at those that wait for it', () => {
    const findings = loaded({ blockedMs: 54_000 }, {})
      .findings()
      .filter(({ code }) => code === 'backpressure');
    expect(findings).toMatchObject([{ level: 'warning', operator: 'match', cause: expect.stringContaining('90%') }]);
  });

  test('is laid at a sink that its task waits for', () => {
    expect(loaded({ blockedMs: 54_000 }, { sinkBlockedMs: 57_000 }).said('backpressure')).toMatch(/sink "out".*95%/);
  });

  test('is not found in a task that is busy but keeps up', () => {
    expect(loaded({}, {}).said('backpressure')).toBeUndefined();
  });
});

describe('checkpoints', () => {
  const waiting = (status) => {
    const scene = healthy().with(status);
    scene.operator('out').sink.uncommittedRows = 1200;
    return scene;
  };

  test('that rows wait for are a warning only when the first is far off', () => {
    expect(waiting({ runningSince: NOW - 4000 }).said('awaiting-checkpoint')).toMatch(/^note.*1,200 rows.*due in 6s/);
    expect(waiting({ checkpointIntervalMs: 600_000 }).said('awaiting-checkpoint')).toMatch(
      /^warning.*due in 9m.*at-least-once/,
    );
  });

  test('that are stuck replace the advice to take them more often', () => {
    const scene = waiting({ pendingCheckpoint: { id: 7, startedAt: NOW - 45_000 } });
    expect(scene.said('checkpoint-stuck')).toMatch(/^warning: Checkpoint 7 has been under way for 45s/);
    expect(scene.said('awaiting-checkpoint')).toBeUndefined();
  });
});
