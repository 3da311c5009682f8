// The rules that depend on how sources are read, which the harness leaves out. These jobs are run by the command.
import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { sangam, scratchFolder, startSangam } from '../../tools/command.ts';
import { waitFor } from '../../tools/wait.ts';

const linesOf = (text) => text.split('\n').slice(0, -1).sort();

/** A source that gives each line of a file once the file exists, so that a test decides what comes when. */
const GATED_SOURCE = `
  import { existsSync, readFileSync } from 'node:fs';
  import { setTimeout as sleep } from 'node:timers/promises';
  import { defineJob, defineSource } from 'sangam';
  const gated = (...files) => defineSource({
    bounded: false,
    async *read(_split, _position, signal) {
      for (const file of files) {
        while (!existsSync(file)) await sleep(20, undefined, { signal });
        yield { records: JSON.parse(readFileSync(file, 'utf8')), position: 0 };
      }
    },
  });
`;

function open(folder, name, records) {
  writeFileSync(join(folder, 'next'), JSON.stringify(records));
  renameSync(join(folder, 'next'), join(folder, name));
}

it.each([
  ['by default', '', 'rows> now'],
  ['unless the guard is off', 'maxFutureSkew: Infinity', 'late> now'],
])('joins records dated now after one that is dated two hours ahead, %s', async (_, option, outcome) => {
  const cwd = scratchFolder({
    'job.js': `${GATED_SOURCE}
      export default defineJob('skew', (job) => {
        const events = job.source('events', gated('first', 'second'), { timestamp: (e) => e.at, ${option} });
        const keyed = events.keyBy((e) => e.id);
        const joined = keyed.intervalJoin(keyed).between(0, 0).apply((e) => e.id);
        joined.print('rows');
        joined.lateLeft().map((e) => e.id).print('late');
      });`,
  });
  open(cwd, 'first', [{ id: 'ahead', at: Date.now() + 2 * 3_600_000 }]);
  const run = await startSangam(['run', 'job.js'], { cwd });
  await waitFor('the first row', () => run.stdout().includes('rows> ahead'), { details: run.stderr });
  open(cwd, 'second', [{ id: 'now', at: Date.now() }]);
  await waitFor('the second record', () => run.stdout().includes('now'), { details: run.stderr });
  expect(linesOf(run.stdout())).toEqual(['rows> ahead', outcome].sort());
  run.kill();
  await run.exited;
});

it('still joins an idle input that resumes after the other has ended', async () => {
  const cwd = scratchFolder({
    'job.js': `${GATED_SOURCE}
      import { fromElements, tumbling } from 'sangam';
      export default defineJob('idle', (job) => {
        const time = { timestamp: (e) => e.at };
        const left = job.source('left', fromElements([{ id: 'a', at: 15 }]), time);
        const right = job.source('right', gated('first', 'second'), { ...time, idleAfter: '50ms' });
        left.join(right, 'full').where((e) => e.id).equalTo((e) => e.id).window(tumbling(10))
          .apply((l, r) => [l?.at, r?.at]).print();
        // This timer shows that the right input has been quiet for far longer than idleAfter.
        right.filter((e) => e.id === 'b').keyBy((e) => e.id).process({
          record: (_, ctx) => ctx.timers.atProcessingTime(ctx.processingTime + 1000),
          onTimer: (_, ctx) => ctx.emit('quiet'),
        }).print();
      });`,
  });
  open(cwd, 'first', [{ id: 'b', at: 11 }]);
  const run = await startSangam(['run', 'job.js'], { cwd });
  await waitFor('the quiet spell', () => run.stdout().includes('quiet'), { details: run.stderr });
  open(cwd, 'second', [
    { id: 'a', at: 16 },
    { id: 'c', at: 30 },
  ]);
  await waitFor('the window', () => run.stdout().includes('[15,') && run.stdout().includes('11]'), {
    details: run.stderr,
  });
  expect(linesOf(run.stdout())).toEqual(expect.arrayContaining(['[15,16]', '[null,11]']));
  run.kill();
  await run.exited;
});

it('keeps JSON ids beyond 2^53 apart, and writes them back unchanged', async () => {
  const rows = (side) =>
    ['9007199254740992', '9007199254740993'].map((id, n) => `{"id":${id},"at":1,"name":"${side}${n}"}\n`).join('');
  const cwd = scratchFolder({
    'left.jsonl': rows('l'),
    'right.jsonl': rows('r'),
    'job.js': `
      import { defineJob, fromFile } from 'sangam';
      export default defineJob('ids', (job) => {
        const read = (name) => job.source(name, fromFile(name + '.jsonl'), { timestamp: (e) => e.at }).keyBy((e) => e.id);
        read('left').intervalJoin(read('right')).between(0, 0).apply((l, r) => [l.id, l.name, r.name]).print();
      });`,
  });
  const { stdout, stderr } = await sangam(['run', 'job.js', '--parallelism', '2'], { cwd });
  expect(linesOf(stdout), stderr).toEqual(['[9007199254740992,"l0","r0"]', '[9007199254740993,"l1","r1"]']);
});
