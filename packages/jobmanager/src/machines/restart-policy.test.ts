import { LINK_BROKEN, SLOT_DIED, SLOT_HUNG, WORKER_LOST } from '@sangam/protocol';
import { expect, it } from 'vitest';
import { RestartPolicy, rootCause } from './restart-policy.ts';

const failure = (retry, code, message = '') => ({ retry, code, message, stack: null });

function delays(failures, { progress = false, apartMs = 1000 } = {}) {
  const policy = new RestartPolicy();
  return failures.map((next, index) => {
    if (progress) policy.progressed();
    return policy.delayAfter(next, index * apartMs);
  });
}

it('restarts at once, then ever later, and never gives up on what passes', () => {
  const lost = Array(9).fill(failure('always', WORKER_LOST));
  expect(delays(lost)).toEqual([0, 250, 500, 1000, 2000, 4000, 8000, 10_000, 10_000]);
});

it('gives up on a slot that hangs or dies again and again, unless the job gets further', () => {
  const deaths = Array(5).fill(failure('few', SLOT_DIED));
  expect(delays([failure('never', 'SANGAM_BAD_RECORD')])).toEqual([null]);
  expect(delays(Array(3).fill(failure('few', SLOT_HUNG)))).toEqual([0, 250, null]);
  expect(delays(deaths)).toEqual([0, 250, 500, 1000, null]);
  expect(delays(deaths, { progress: true })).toEqual([0, 0, 0, 0, 0]);
});

it('gives up on an exception that soon repeats, even with checkpoints in between', () => {
  const thrown = (message) => failure('few', 'SANGAM_USER_FUNCTION', message);
  expect(delays(['a', 'a', 'a'].map(thrown), { progress: true })).toEqual([0, 0, null]);
  expect(delays(['a', 'b', 'c'].map(thrown), { progress: true })).toEqual([0, 0, 0]);
  expect(delays(['a', 'a', 'a'].map(thrown), { progress: true, apartMs: 3_600_000 })).toEqual([0, 0, 0]);
});

it('blames anything rather than the link that it broke', () => {
  const link = failure('always', LINK_BROKEN);
  for (const cause of [
    failure('always', 'SANGAM_UNAVAILABLE'),
    failure('always', WORKER_LOST),
    failure('few', SLOT_DIED),
  ]) {
    expect([rootCause(link, cause), rootCause(cause, link)]).toEqual([cause, cause]);
  }
});

it('retries an outage until its timeout, which progress starts anew', () => {
  const policy = new RestartPolicy();
  const delayAt = (nowMs) => policy.delayInOutage(5000, nowMs);
  expect([0, 100, 400, 4800, 5000].map(delayAt)).toEqual([0, 250, 500, 200, null]);
  policy.progressed();
  expect([6000, 10_000, 11_000].map(delayAt)).toEqual([0, 250, null]);
});
