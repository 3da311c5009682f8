import { toFile } from 'sangam';
import { afterEach, expect, it } from 'vitest';
import { partLines } from '../../../../../test/support/parts.ts';
import { scratchFolder } from '../../../../../tools/command.ts';
import { SinkJobs } from '../../../test-support/sink-job.ts';

const jobs = new SinkJobs();
afterEach(() => jobs.close());

function csv() {
  const directory = scratchFolder();
  return {
    directory,
    start: (options = {}, columns = undefined) => jobs.start(toFile(directory, { format: 'csv', columns }), options),
    lines: () => partLines(directory).join(' '),
  };
}

it('keeps its header through restarts, also those at which nothing was written', async () => {
  const { start, lines } = csv();
  const first = await (await start()).deliver([{ id: 1, note: 'x' }]);
  const idle = await (await start({ from: (await start({ from: first })).started })).deliver([]);
  await (await start({ from: idle })).deliver([{ id: 2 }, { note: 'y', id: 3 }]);
  expect(lines()).toBe('id,note 1,x id,note 2, 3,y');
});

it('gives every subtask the columns of all after a rescale', async () => {
  const { start, lines } = csv();
  const from = await (await start({ parallelism: 3 })).deliver([{ id: 1 }, { id: 2, note: 'x' }]);
  await (await start({ from, parallelism: 2 })).deliver([{ id: 3 }, { id: 4 }, { id: 5, note: 'y' }]);
  expect(lines()).toBe('id 1 id,note 2,x id,note 3, 5,y id,note 4,');
});

it("adds a changed job's new fields at the end, and lets the option decide", async () => {
  const { start, lines } = csv();
  const first = await (await start()).deliver([{ id: 1 }]);
  const second = await (await start({ from: first, jobId: 'second' })).deliver([{ tier: 'a', id: 2 }]);
  await (await start({ from: second }, ['tier'])).deliver([{ tier: 'b' }]);
  expect(lines()).toBe('id 1 id,tier 2,a tier b');
});

it.each([
  [{ version: 1 }, 'b 1'],
  [{ version: 2, columns: ['a', 'b'] }, 'a,b ,1'],
])('goes on from the stored state %j', async (state, expected) => {
  const { directory, start, lines } = csv();
  const states = [{ data: { ...state, job: 'first', directory, staged: [] }, files: [] }];
  await (await start({ from: { lineage: 'a'.repeat(16), checkpointId: 3, states, jobId: 'first' } })).deliver([
    { b: 1 },
  ]);
  expect(lines()).toBe(expected);
});
