// Records a savepoint in the present format: `npx tsx test/compatibility/record.ts <name>-<version>`.
// A new format gets a new folder. A folder that has been released is never recorded again.
import { cpSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Cluster } from '../../tools/cluster.ts';
import { sangam, scratchFolder } from '../../tools/command.ts';
import { FIXTURES, jobOfFixture, sortedLines } from './rows.ts';

/** Of each source's records. */
const HALF = 60;

const target = join(FIXTURES, process.argv[2] ?? '');
if (process.argv[2] === undefined || existsSync(target)) throw new Error('Name a fixture that does not exist yet.');

const job = jobOfFixture(process.argv[2]);
const whole = await sangam(['run', job]);
if (whole.code !== 0) throw new Error(whole.stderr);

const cluster = await Cluster.start({ workers: 1 });
try {
  const id = await cluster.submit(job, { params: { half: 'yes' }, flags: ['--state-memory', '64kb'] });
  await cluster.untilJob(id, 'half of the input to be read', ({ reports }) => {
    const sources = reports.flatMap(({ operators }) => operators.filter(({ source }) => source !== undefined));
    const names = new Set(sources.map(({ node }) => node));
    return names.size > 0 && sources.reduce((sum, { recordsOut }) => sum + recordsOut, 0) === HALF * names.size;
  });
  cpSync(await cluster.run('stop', id, '--to', scratchFolder()), join(target, 'savepoint'), { recursive: true });
} finally {
  await cluster.close();
}

// What is expected of a restore comes from the run that was never stopped, less what was printed before the stop.
const remaining = sortedLines(whole.stdout);
for (const row of sortedLines(cluster.workers[0]?.process.stdout() ?? '')) {
  if (!remaining.includes(row)) throw new Error(`The stopped run printed a row that the whole one did not: ${row}`);
  remaining.splice(remaining.indexOf(row), 1);
}
writeFileSync(join(target, 'remaining-rows.txt'), `${remaining.join('\n')}\n`);
