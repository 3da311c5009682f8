// `toPostgres` and `toMySql` beside a plain loop of batched inserts, each on one connection.
import { join } from 'node:path';
import { z } from 'zod';
import { startMariaDb, type TestDatabase } from '../../tools/mariadb.ts';
import { startPostgres } from '../../tools/postgres.ts';
import { median } from '../../tools/statistics.ts';
import type { Context } from '../context.ts';
import { prepareInput } from '../data/input.ts';
import { Order } from '../data/records.ts';
import { jobArguments, profilingEnvironment, sangam } from '../engines/sangam.ts';
import type { Measurements } from '../results.ts';
import { SIZES, scaled } from '../sizes.ts';
import { BENCH, workFolder } from '../system/folders.ts';
import { meter } from '../system/meter.ts';
import { Program } from '../system/program.ts';
import { paidOrders } from '../workloads.ts';

const SERVERS = [
  { database: 'PostgreSQL', start: startPostgres, totalCents: '"totalCents"' },
  { database: 'MariaDB', start: startMariaDb, totalCents: 'totalCents' },
];

const totalsSchema = z.tuple([z.object({ n: z.coerce.number(), cents: z.coerce.number() })]);

export async function measureDatabases({ setup, scale, repeats }: Context): Promise<Measurements['databases']> {
  const scenario = paidOrders(scaled(SIZES.databases.events, scale));
  const { count: rows, record } = scenario.dataset.left;
  const input = join(prepareInput(scenario).directory, 'left');
  let cents = 0;
  for (let index = 0; index < rows; index++) cents += Order.parse(record(index)).totalCents;

  async function rowsPerSecond(db: TestDatabase, totalCents: string, start: () => Program): Promise<number> {
    const columns = `id VARCHAR(40) PRIMARY KEY, customer INT, ${totalCents} INT, note TEXT, at BIGINT`;
    await db.query(`DROP TABLE IF EXISTS orders; CREATE TABLE orders (${columns})`);
    const program = start();
    const { seconds } = await meter(
      () => [program.pid],
      () => program.output(),
      input,
    );
    const [found] = totalsSchema.parse(await db.query(`SELECT COUNT(*) AS n, SUM(${totalCents}) AS cents FROM orders`));
    if (found.n === rows && found.cents === cents) return rows / seconds;
    throw new Error(`The table is wrong: it has ${found.n} rows of ${found.cents} cents, not ${rows} of ${cents}.`);
  }

  const cases = [];
  for (const { database, start, totalCents } of SERVERS) {
    const db = await start({ isTuned: true });
    try {
      for (const mode of ['insert', 'upsert']) {
        const job = jobArguments('to-database', { url: db.url, mode, input }, setup, 1);
        const runJob = () => sangam(['run', ...job, '--state-dir', workFolder('state')], profilingEnvironment(setup));
        const loopCommand = [process.execPath, '--import=tsx', join(BENCH, 'insert-loop.ts'), db.url, mode, input];
        const [ours, loop]: [number[], number[]] = [[], []];
        while (ours.length < repeats) {
          ours.push(await rowsPerSecond(db, totalCents, runJob));
          loop.push(await rowsPerSecond(db, totalCents, () => new Program('The insert loop', loopCommand)));
        }
        cases.push({ database, mode, rowsPerSecond: median(ours), loopRowsPerSecond: median(loop) });
      }
    } finally {
      await db.stop();
    }
  }
  return { rows, cases };
}
