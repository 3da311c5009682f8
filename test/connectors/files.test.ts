import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { sangam, scratchFolder, startSangam } from '../../tools/command.ts';
import { waitFor } from '../../tools/wait.ts';
import { partLines } from '../support/parts.ts';

it('resumes a killed run within untidy files, and gives each good and each bad row once', async () => {
  const ids = Array.from({ length: 3000 }, (_, id) => id);
  const isBad = (id: number) => id % 100 === 7;
  const csvOf = (half: number) =>
    `Export\r\n\r\n ID ;Total;Note\r\n${ids
      .filter((id) => id % 2 === half)
      .map((id) => `${id};${isBad(id) ? `?${id}` : `${id},5`};"é\r\n;"`)
      .join('\r\n')}`;
  const cwd = scratchFolder({
    'in/even.CSV': `\ufeff${csvOf(0)}`,
    'in/odd.csv.gz': gzipSync(Buffer.from(`\ufeff${csvOf(1)}`, 'utf16le')),
    'job.ts': `
      import { defineJob, fromFile, toFile } from 'sangam';
      import { z } from 'zod';
      export default defineJob('untidy', (job) => {
        const schema = z.object({ id: z.number(), total: z.number(), note: z.string() });
        const rows = job.source('rows', fromFile('in', { schema }), { maxRate: Number(job.params.rate) });
        rows.sink('good', toFile('good'));
        rows.badRecords().map(({ position }) => position).sink('bad', toFile('bad'));
      });`,
  });
  const command = ['run', 'job.ts', '--state-dir', 'state', '--checkpoint-interval', '100ms'];
  const first = await startSangam([...command, '--parallelism', '2', '--param', 'rate=100'], { cwd, detached: true });
  await waitFor('a committed bad row', () => partLines(cwd, 'bad').length > 0, { details: first.stderr });
  process.kill(-first.pid, 'SIGKILL');
  await first.exited;
  expect(partLines(cwd, 'good').length).toBeLessThan(2900);

  const second = await sangam([...command, '--parallelism', '1', '--param', 'rate=1000000'], { cwd });
  expect(second.code, second.stderr).toBe(0);
  const good = partLines(cwd, 'good').map((line) => JSON.parse(line));
  expect(good.sort((a, b) => a.id - b.id)).toEqual(
    ids.filter((id) => !isBad(id)).map((id) => ({ id, total: id + 0.5, note: 'é\r\n;' })),
  );
  expect(partLines(cwd, 'bad')).toEqual(ids.filter(isBad).map((id) => `"in/odd.csv.gz, line ${id + 3}"`));
  expect(readdirSync(join(cwd, 'good')).filter((name) => !name.startsWith('part-'))).toEqual([]);
});

it('joins on integers beyond 2^53 across formats, and writes their digits back', async () => {
  const cwd = scratchFolder({
    'left.json': '[{"id":9007199254740992,"at":1616760540},{"id":9007199254740993,"at":1616760540}]',
    'right.tsv': 'id\tat\tnote\n9007199254740993\t26/03/2021 13:09\t=odd\n9007199254740992\t26/03/2021 13:09\teven\n',
    'job.ts': `
      import { defineJob, fromFile, toFile } from 'sangam';
      import { z } from 'zod';
      export default defineJob('big', (job) => {
        const left = job.source('left', fromFile('left.json'), { timestamp: (row) => row.at, timestampUnit: 's' });
        const schema = z.object({ id: z.bigint(), at: z.date(), note: z.string() });
        const right = job.source('right', fromFile('right.tsv', { schema }), {
          timestamp: (row) => row.at,
          timestampFormat: 'dd/MM/yyyy HH:mm',
          timeZone: 'Europe/Paris',
        });
        left.keyBy((row) => row.id).intervalJoin(right.keyBy((row) => row.id)).between(0, 0)
          .apply((l, r) => ({ id: l.id, note: r.note }))
          .sink('out', toFile('out', { format: 'csv' }));
      });`,
  });
  const { code, stderr } = await sangam(['run', 'job.ts', '--parallelism', '2'], { cwd, env: { TZ: 'Asia/Tokyo' } });
  expect(code, stderr).toBe(0);
  const rows = partLines(cwd, 'out').filter((line) => line !== 'id,note');
  expect(rows.sort()).toEqual(['9007199254740992,even', "9007199254740993,'=odd"]);
});

it('prints whole lines from several subtasks', async () => {
  const linesOf = (letter: string) => Array.from({ length: 5000 }, (_, n) => `${letter.repeat(n % 200)}${n}`);
  const cwd = scratchFolder({
    'a.txt': linesOf('é').join('\n'),
    'b.txt': linesOf('b').join('\n'),
    'job.ts': `
      import { defineJob, fromFile } from 'sangam';
      export default defineJob('print', (job) => { job.source('in', fromFile('*.txt')).print('x'); });`,
  });
  const { code, stdout, stderr } = await sangam(['run', 'job.ts', '--parallelism', '2'], { cwd });
  expect(code, stderr).toBe(0);
  const expected = [...linesOf('é'), ...linesOf('b')].map((line) => `x> ${line}`);
  expect(stdout.trimEnd().split('\n').sort().join('\n')).toBe(expected.sort().join('\n'));
});
