import { expect, it } from 'vitest';
import { JobRestarts } from './job-restarts.ts';

const SOURCES = ['left', 'right'];
const DIED = { retry: 'few', code: 'SANGAM_OUT_OF_MEMORY', message: 'No memory.', stack: null };
const outageOf = (operator, hasWorked = false) => ({
  ...{ retry: 'few', code: 'SANGAM_USER_FUNCTION', message: 'Away.', stack: null },
  outage: { operator, hasWorked },
});

/** Each attempt takes a checkpoint after `ranMs` in which the sources that `moves` names have advanced, and fails. */
function delays(attempts, { ranMs = 1000 } = {}) {
  const nodes = SOURCES.map((id, index) => ({ id, index, operation: { kind: 'source' } }));
  const record = { settings: { graph: { nodes }, outageTimeoutMs: 5000 }, workingOperators: [], reports: [] };
  const restarts = new JobRestarts(record);
  const checkpoint = (createdAt, moved) => ({
    createdAt,
    operators: SOURCES.map((id) => {
      const split = { id: 'main', position: Number(moved.includes(id)), ended: false, highest: [[id, createdAt]] };
      return { id, subtasks: [{ data: { splits: [split] } }] };
    }),
  });
  return attempts.map(({ moves = [], reads = moves, failure = DIED }, index) => {
    restarts.completed(checkpoint(index * ranMs, []));
    restarts.completed(checkpoint((index + 1) * ranMs, moves));
    record.reports = [{ operators: SOURCES.map((id, node) => ({ node, recordsIn: Number(reads.includes(id)) })) }];
    return restarts.failed(failure, (index + 1) * ranMs).delayMs;
  });
}

const times = (count, attempt) => Array(count).fill(attempt);

it('counts only checkpoints that move a source as progress', () => {
  expect(delays(times(3, {}))).toEqual([0, 250, null]);
  expect(delays(times(3, { moves: ['left'] }))).toEqual([0, 0, 0]);
});

it('does not let one source excuse another, which reads the same record again and again', () => {
  expect(delays(times(3, { moves: ['left'], reads: SOURCES }))).toEqual([0, 250, null]);
});

it('does not add up failures of an idle job that are far apart', () => {
  expect(delays(times(3, {}), { ranMs: 3_600_000 })).toEqual([0, 0, 0]);
});

it('retries for the outage timeout only what has worked before', () => {
  const failure = outageOf('sink');
  const retried = [0, 250, 500, 1000, 1000, null];
  expect(delays(times(3, { failure }))).toEqual([0, 250, null]);
  expect(delays([{ failure: outageOf('sink', true) }, ...times(5, { failure })])).toEqual(retried);
  expect(delays([{ failure, moves: ['left'] }, ...times(5, { failure })])).toEqual(retried);
});

it('judges the outage of a source by that source alone', () => {
  const away = { failure: outageOf('right'), moves: ['left'] };
  expect(delays(times(3, away))).toEqual([0, 250, null]);
  expect(delays([{ ...away, moves: SOURCES }, ...times(5, away)])).toEqual([0, 250, 500, 1000, 1000, null]);
});

it('takes no advance of the sources for progress of an operator whose records only pile up', () => {
  const attempt = (hasWorked, isStuck) => ({
    moves: SOURCES,
    failure: { ...outageOf('call'), outage: { operator: 'call', hasWorked, isStuck } },
  });
  expect(delays([attempt(false, false), ...times(2, attempt(false, true))])).toEqual([0, 250, null]);
  expect(delays(times(6, attempt(true, true)))).toEqual([0, 250, 500, 1000, 1000, null]);
  expect(delays(times(2, attempt(true, true)), { ranMs: 120_000 })).toEqual([0, null]);
  expect(delays(times(6, attempt(true, false)))).toEqual([0, 0, 0, 0, 0, 0]);
});
