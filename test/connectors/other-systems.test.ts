import { once } from 'node:events';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { sangam, scratchFolder, startSangam } from '../../tools/command.ts';
import { startMariaDb } from '../../tools/mariadb.ts';
import { available } from '../../tools/services.ts';
import { waitFor } from '../../tools/wait.ts';
import { partLines } from '../support/parts.ts';

async function lineServer() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const peer = once(server, 'connection').then(([socket]: Socket[]) => {
    server.close();
    return socket;
  });
  return { port: (server.address() as AddressInfo).port, peer };
}

it('reads a socket as lines come, and finishes when the peer closes', async () => {
  const { port, peer } = await lineServer();
  const cwd = scratchFolder({
    'job.ts': `
      import { defineJob, fromSocket } from 'sangam';
      export default defineJob('socket', (job) => {
        job.source('lines', fromSocket({ host: '127.0.0.1', port: ${port} })).map((line) => line.split(',')).print();
      });`,
  });
  const run = await startSangam(['run', 'job.ts'], { cwd });
  (await peer).write('a,1\r\n');
  await waitFor('the first line', () => run.stdout() !== '', { details: run.stderr });
  (await peer).end('b,2');
  expect(await run.exited).toMatchObject({ code: 0, stdout: '["a","1"]\n["b","2"]\n' });
});

it.skipIf(!available('mariadb'))('enriches from MySQL from the first event on, and through an outage', async () => {
  const db = await startMariaDb();
  await db.query("CREATE TABLE users (id INT, name TEXT); INSERT INTO users VALUES (1, 'first')");
  const { port, peer } = await lineServer();
  const cwd = scratchFolder({
    'job.ts': `
      import { broadcastState, defineJob, fromMySql, fromSocket, secret } from 'sangam';
      const names = broadcastState('names');
      export default defineJob('enrich', (job) => {
        const query = 'SELECT id, name, SLEEP(0.3) FROM users';
        const users = job.source('users', fromMySql({ url: secret('DB_URL'), query, every: '50ms' }));
        job.source('events', fromSocket({ host: '127.0.0.1', port: ${port} }))
          .connect(users.broadcast({ loadFirst: true }))
          .process({
            record: (id, ctx) => ctx.emit(ctx.state(names).get(Number(id)) ?? 'unknown'),
            broadcast: (rows, ctx) => rows.forEach(({ id, name }) => ctx.state(names).set(id, name)),
          })
          .print();
      });`,
  });
  const command = ['run', 'job.ts', '--parallelism', '2', '--state-dir', 'state', '--checkpoint-interval', '200ms'];
  const run = await startSangam(command, { cwd, env: { DB_URL: db.url } });
  const details = run.stderr;
  const socket = await peer;
  socket.write('1\n');
  await waitFor('the first event', () => run.stdout() !== '', { details });
  expect(run.stdout()).toBe('first\n');

  await db.stop();
  await waitFor('a warning of the outage', () => run.stderr().includes('Trying again'), { details });
  socket.write('1\n');
  await waitFor('an event in the outage', () => run.stdout() === 'first\nfirst\n', { details });
  await db.start();
  await db.query("UPDATE users SET name = 'changed'");
  await waitFor('the changed row', () => socket.write('1\n') && run.stdout().includes('changed'), { details });

  run.kill('SIGTERM');
  const { stderr } = await run.exited;
  socket.destroy();
  const stored = readdirSync(join(cwd, 'state'), { recursive: true }).map((name) => join(cwd, 'state', String(name)));
  const texts = stored.filter((path) => statSync(path).isFile()).map((path) => readFileSync(path, 'latin1'));
  expect(texts.length).toBeGreaterThan(0);
  expect([stderr, ...texts].some((text) => text.includes(db.password))).toBe(false);
});

it("restarts from a custom source's position when a custom sink throws", async () => {
  const cwd = scratchFolder({
    'job.ts': `
      import { appendFileSync, existsSync, readdirSync, writeFileSync } from 'node:fs';
      import { setTimeout as sleep } from 'node:timers/promises';
      import { defineJob, defineSink, defineSource, toFile } from 'sangam';
      export default defineJob('custom', (job) => {
        const path = (name) => job.params.folder + '/' + name;
        const hasCommitted = () => readdirSync(path('out')).some((name) => name.startsWith('part-'));
        const numbers = job.source('numbers', defineSource({
          bounded: true,
          async *read(_split, position = 0) {
            appendFileSync(path('starts'), position + '\\n');
            for (let n = position; n < 10; n++) {
              while (n === 5 && !hasCommitted()) await sleep(20);
              yield { records: [n], position: n + 1 };
            }
          },
        }));
        numbers.sink('exact', toFile('out'));
        numbers.sink('own', defineSink({
          open: () => ({
            write(records) {
              if (records.includes(7) && !existsSync(path('failed'))) {
                writeFileSync(path('failed'), '');
                throw new Error('the service is busy');
              }
              appendFileSync(path('written'), records.join('\\n') + '\\n');
            },
          }),
        }));
      });`,
  });
  const command = ['run', 'job.ts', '--checkpoint-interval', '200ms', '--param', `folder=${cwd}`];
  const { code, stderr } = await sangam(command, { cwd });
  expect(code, stderr).toBe(0);
  expect(stderr).toContain("write() of sink 'own' threw: the service is busy");
  const linesOf = (name: string) => readFileSync(join(cwd, name), 'utf8').trimEnd().split('\n');
  expect(linesOf('starts')).toEqual(['0', expect.stringMatching(/^[1-7]$/)]);
  expect(partLines(cwd, 'out').join('')).toBe('0123456789');
  expect([...new Set(linesOf('written'))].join('')).toBe('0123456789');
});
