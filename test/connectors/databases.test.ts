import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { sangam, scratchFolder, startSangam } from '../../tools/command.ts';
import { startMariaDb, type TestDatabase } from '../../tools/mariadb.ts';
import { startPostgres } from '../../tools/postgres.ts';
import { available } from '../../tools/services.ts';
import { waitFor } from '../../tools/wait.ts';
import { readPage } from '../docs/pages.ts';

describe.skipIf(!available('postgres') || !available('mariadb'))('whole jobs on PostgreSQL and MariaDB', () => {
  let databases: TestDatabase[];
  let env: Record<string, string>;
  const onBoth = (sql: string) => Promise.all(databases.map((db) => db.query(sql)));

  beforeAll(async () => {
    databases = await Promise.all([startPostgres(), startMariaDb()]);
    env = { PG_URL: databases[0].url, MY_URL: databases[1].url };
  });

  it("runs the manual's example", async () => {
    const [tables, job, row] = readPage('docs/reference/databases.md').blocks.map(({ text }) => text);
    await databases[0].query(tables);
    const cwd = scratchFolder({ 'job.ts': job });
    const { code, stderr } = await sangam(['run', 'job.ts'], { cwd, env: { DB_URL: env.PG_URL } });
    expect(code, stderr).toBe(0);
    expect(await databases[0].query('SELECT * FROM open_orders')).toEqual([JSON.parse(row)]);
  });

  it('writes each row once, and each key in order, through kills, rescales and a crash of the databases', async () => {
    await onBoth('CREATE TABLE log (n INT); CREATE TABLE latest (id INT PRIMARY KEY, n INT, went_back INT DEFAULT 0)');
    // Counts each update that comes out of order or twice. A later one would hide it.
    const counting = 'NEW.went_back := OLD.went_back + CASE WHEN NEW.n <= OLD.n THEN 1 ELSE 0 END';
    await databases[0].query(`
      CREATE FUNCTION watch() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN ${counting}; RETURN NEW; END';
      CREATE TRIGGER watch BEFORE UPDATE ON latest FOR EACH ROW EXECUTE FUNCTION watch()`);
    await databases[1].query(`CREATE TRIGGER watch BEFORE UPDATE ON latest FOR EACH ROW SET ${counting}`);
    const cwd = scratchFolder({
      'job.ts': `
        import { existsSync } from 'node:fs';
        import { setTimeout as sleep } from 'node:timers/promises';
        import { defineJob, defineSource, secret, toMySql, toPostgres } from 'sangam';
        export default defineJob('numbers', (job) => {
          const numbers = job.source('numbers', defineSource({
            bounded: true,
            async *read(_split, from = 0) {
              for (; !existsSync(job.params.end); from += 50) {
                yield { records: Array.from({ length: 50 }, (_, at) => ({ n: from + at })), position: from + 50 };
                await sleep(20);
              }
            },
          }));
          const changes = numbers.map(({ n }) => ({ id: n % 2 ? n % 101 : String(n % 101), n }));
          const isDelete = ({ n }) => n % 101 < 30 && n % 7 === 0;
          for (const [to, url] of [[toPostgres, 'PG_URL'], [toMySql, 'MY_URL']]) {
            numbers.sink('log-' + url, to({ url: secret(url), table: 'log' }));
            changes.sink('latest-' + url, to({ url: secret(url), table: 'latest', key: ['id'], isDelete }));
          }
        });`,
    });
    const end = join(cwd, 'end');
    const flags = ['--state-dir', 'state', '--checkpoint-interval', '100ms', '--param', `end=${end}`];
    const start = (parallelism: number) =>
      startSangam(['run', 'job.ts', '-p', `${parallelism}`, ...flags], { cwd, env, detached: true });
    const counts = async () => (await onBoth('SELECT COUNT(*) AS n FROM log')).map(([{ n }]) => Number(n));
    const progress = async (run) => {
      const before = await counts();
      await waitFor('more rows', async () => (await counts()).every((n, at) => n > before[at] + 500), {
        details: run.stderr,
        everyMs: 200,
      });
    };

    for (const parallelism of [2, 1]) {
      const run = await start(parallelism);
      await progress(run);
      process.kill(-run.pid, 'SIGKILL');
      await run.exited;
    }
    const run = await start(3);
    await progress(run);
    await Promise.all(databases.map((db) => db.stop().then(db.start)));
    await progress(run);
    writeFileSync(end, '');
    const { code, stderr } = await run.exited;
    expect(code, stderr).toBe(0);
    expect(stderr).not.toContain(databases[0].password);

    const [total] = await counts();
    const numbers = Array.from({ length: total }, (_, n) => n);
    const latest = numbers
      .slice(-101)
      .filter((n) => !(n % 101 < 30 && n % 7 === 0))
      .map((n) => ({ id: n % 101, n, went_back: 0 }));
    for (const rows of await onBoth('SELECT n FROM log ORDER BY n')) expect(rows.map(({ n }) => n)).toEqual(numbers);
    expect(await onBoth('SELECT * FROM latest ORDER BY n')).toEqual([latest, latest]);
  });

  it('names a row that the table refuses, and goes on as the error says', async () => {
    await databases[0].query('CREATE TABLE stock (id INT, amount INT CHECK (amount >= 0))');
    const job = (options: string) => `
      import { defineJob, fromElements, secret, toPostgres } from 'sangam';
      export default defineJob('stock', (job) => {
        job.source('amounts', fromElements([5, -1, 7].map((amount, id) => ({ id, amount }))))
          .sink('stock', toPostgres({ url: secret('PG_URL'), table: 'stock', ${options} }));
      });`;
    const cwd = scratchFolder({ 'job.ts': job('') });
    const run = () => sangam(['run', 'job.ts', '--state-dir', 'state'], { cwd, env });
    const failed = await run();
    expect(failed.code).toBe(1);
    expect(failed.stderr).toMatch(/refuses the row \{"id":"1","amount":"-1"\}: .*stock_amount_check/);

    writeFileSync(join(cwd, 'job.ts'), job(/onRefusedRow: '[\w-]+'/.exec(failed.stderr)[0]));
    expect(await run()).toMatchObject({ code: 0, stderr: expect.stringContaining('set 1 row aside') });
    expect(await databases[0].query('SELECT amount FROM stock ORDER BY id')).toEqual([{ amount: 5 }, { amount: 7 }]);
    expect(await databases[0].query('SELECT record FROM sangam_refused_rows')).toHaveLength(1);
  });
});
