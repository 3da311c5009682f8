import { expect, it } from 'vitest';
import { CheckpointCoordinator } from './checkpoint-coordinator.ts';

const operators = [{ id: 'in', signature: 'a source', subtasks: [] }];

/** Two running slots after start checkpoint 1. Each call gives the effects in short words. */
function scenario({ isRestored = false } = {}) {
  const settings = { parallelism: 2, intervalMs: 10_000, isRestored };
  const coordinator = new CheckpointCoordinator(settings, { id: 1, kind: 'start', drained: false, operators });
  const it = {
    now: 0,
    checkpoint: undefined,
    step: (event) =>
      coordinator.step(event, it.now).map(({ type, command, checkpoint, delayMs, isLast }) => {
        if (type === 'store') it.checkpoint = checkpoint;
        const words = [
          command?.type ?? type,
          command?.id ?? checkpoint?.id ?? delayMs,
          command?.halt && 'halt',
          isLast && 'last',
        ];
        return words.filter(Boolean).join(' ');
      }),
    slot: (subtask, type, id?) =>
      it.step({
        type: 'slot',
        subtask,
        event: { type, id, states: [{ id: 'in', state: { data: subtask, files: [] } }] },
      }),
    both: (type, id?) => [...it.slot(1, type, id), ...it.slot(0, type, id)],
    timer: () => it.step({ type: 'timer' }),
    request: (request) => it.step({ type: 'checkpoint-request', request }),
    stored: () => it.step({ type: 'stored', checkpoint: it.checkpoint }),
    complete: (id) => [...it.both('acknowledged', id), ...it.stored()],
  };
  return Object.assign(it, { started: it.both('running') });
}

it('stores a checkpoint when all have answered, and commits it only when it is stored', () => {
  const job = scenario();
  expect(job.started).toEqual(['running', 'wake 10000']);
  expect(job.timer()).toEqual(['checkpoint 2']);
  expect(job.slot(1, 'acknowledged', 2)).toEqual([]);
  expect(job.slot(0, 'acknowledged', 2)).toEqual(['store 2']);
  expect(job.checkpoint.operators).toEqual([
    { id: 'in', signature: 'a source', subtasks: [0, 1].map((data) => ({ data, files: [] })) },
  ]);
  job.now = 3000;
  expect(job.stored()).toEqual(['commit 2', 'completed 2', 'wake 7000']);
});

it('refuses state that the checkpoint has no place for', () => {
  const job = scenario();
  job.timer();
  job.slot(1, 'acknowledged', 2);
  const states = ['in', 'stray'].map((id) => ({ id, state: { data: 0, files: [] } }));
  expect(() => job.step({ type: 'slot', subtask: 0, event: { type: 'acknowledged', id: 2, states } })).toThrow(
    'Subtask 0 gave state for "stray"',
  );
});

it('lets a checkpoint take as long as it needs, and then leaves time for work', () => {
  const job = scenario();
  job.timer();
  job.now = 3_600_000;
  expect(job.timer()).toEqual([]);
  expect(job.complete(2).at(-1)).toBe('wake 1000');
});

it('takes the first checkpoints after a restore early', () => {
  const job = scenario({ isRestored: true });
  const wakes = [2, 3, 4].map((id) => job.timer() && job.complete(id).at(-1));
  expect([job.started.at(-1), ...wakes]).toEqual(['wake 500', 'wake 1000', 'wake 2000', 'wake 10000']);
});

it('settles a savepoint with a checkpoint of its own, once every slot has committed that', () => {
  const job = scenario();
  job.timer();
  expect(job.request('savepoint')).toEqual([]);
  expect(job.complete(2).at(-1)).toBe('checkpoint 3');
  job.complete(3);
  expect([...job.both('committed', 2), ...job.slot(0, 'committed', 3)]).toEqual([]);
  expect(job.slot(1, 'committed', 3)).toEqual(['settled 3']);
});

it('takes none after a halt', () => {
  const job = scenario();
  expect(job.request('halt')).toEqual(['checkpoint 2 halt']);
  job.complete(2);
  expect([...job.timer(), ...job.both('finished'), ...job.both('committed', 2)]).toEqual(['settled 2 last']);
});

it('takes none during a drain, and a final one at once when all have finished', () => {
  const job = scenario();
  expect(job.request('drain')).toEqual(['drain']);
  expect([...job.timer(), ...job.request('halt'), ...job.slot(0, 'finished')]).toEqual([]);
  expect(job.slot(1, 'finished')).toEqual(['checkpoint 2']);
  job.complete(2);
  expect(job.checkpoint).toMatchObject({ kind: 'final', drained: true });
  expect(job.both('committed', 2)).toEqual(['settled 2 last']);
});
