import { expect, it } from 'vitest';
import { simulate } from './simulate.ts';

const SEEDS = 100;

it(`commits exactly the model's rows under ${SEEDS} seeds of faults`, { timeout: 600_000 }, async () => {
  const struck = new Set();
  for (let seed = 1; seed <= SEEDS; seed++) for (const fault of (await simulate(seed)).faults.keys()) struck.add(fault);
  const ofProcesses = ['slot', 'worker', 'jobmanager'].flatMap((role) => [`${role} crash`, `${role} freeze`]);
  expect([...struck]).toEqual(
    expect.arrayContaining([
      ...[
        ...ofProcesses,
        'worker shutdown',
        'second job manager',
        'standby takeover',
        'jobmanager shutdown',
        'rescale',
        'savepoint',
        'stop',
        'restore as a new job',
      ],
      ...['deploy taken', 'deploy rolled back', 'hung call', 'failed call'],
      ...['delayed message', 'lost messages', 'broken stream', 'unanswered broker request', 'late broker request'],
      ...['failed write', 'torn write', 'late write', 'unconfirmed write', 'failed read', 'stalled storage'],
    ]),
  );
});

it('replays a seed step for step', async () => {
  const traceOf = async (seed) => {
    const lines = [];
    await simulate(seed, (line) => lines.push(line));
    return lines;
  };
  const [first, other, again] = [await traceOf(7), await traceOf(8), await traceOf(7)];
  expect(again).toEqual(first);
  expect(other).not.toEqual(first);
});
