import { chmodSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { type RunningCommand, scratchFolder, startProgram } from './command.ts';
import { freePort } from './free-port.ts';
import type { DatabaseOptions, TestDatabase } from './mariadb.ts';
import { findProgram } from './services.ts';
import { waitFor } from './wait.ts';

const PASSWORD = 'test-only-pw';
/** PostgreSQL refuses to run as root. Debian's package makes this user. */
const USER = 'postgres';

/** A real, small server of its own on loopback. It is killed when the test file ends. Its time zone is not UTC. */
export async function startPostgres({ tls, isTuned = false }: DatabaseOptions = {}): Promise<TestDatabase> {
  const folder = scratchFolder();
  const data = join(folder, 'data');
  const port = await freePort();
  const isRoot = process.getuid?.() === 0;
  const run = (program: string, args: string[]): RunningCommand => {
    const path = findProgram(program) ?? program;
    if (!isRoot) return startProgram(path, args, { cwd: folder });
    return startProgram('setpriv', [`--reuid=${USER}`, `--regid=${USER}`, '--clear-groups', path, ...args], {
      cwd: folder,
    });
  };
  const settings = [
    `port=${port}`,
    'listen_addresses=127.0.0.1',
    `unix_socket_directories=${folder}`,
    'timezone=Asia/Kolkata',
    // Segments in /dev/shm would outlast a killed server.
    'dynamic_shared_memory_type=mmap',
    ...(isTuned ? ['shared_buffers=256MB', 'max_wal_size=4GB'] : ['shared_buffers=16MB', 'fsync=off']),
  ];
  for (const [name, pem] of Object.entries(tls ?? {})) {
    writeFileSync(join(folder, name), pem);
    chmodSync(join(folder, name), 0o600);
  }
  if (tls) settings.push('ssl=on', `ssl_cert_file=${join(folder, 'cert')}`, `ssl_key_file=${join(folder, 'key')}`);
  if (isRoot) await startProgram('chown', ['-R', USER, folder]).exited;
  const access = [`--username=${USER}`, '--auth-local=trust', '--auth-host=scram-sha-256'];
  const made = await run('initdb', [data, ...access, '--no-sync', '--no-locale', '--encoding=UTF8']).exited;
  if (made.code !== 0) throw new Error(`initdb failed:\n${made.stdout}${made.stderr}`);

  const query = async (sql: string, database = 'test', user = 'sangam'): Promise<unknown> => {
    const client = new pg.Client({ host: folder, port, database, user });
    await client.on('error', () => {}).connect();
    try {
      return [await client.query(sql)].flat().at(-1)?.rows;
    } finally {
      await client.end();
    }
  };
  let server: RunningCommand;
  const start = async (): Promise<void> => {
    server = run('postgres', ['-D', data, ...settings.flatMap((setting) => ['-c', setting])]);
    await waitFor('PostgreSQL to start', () => query('SELECT 1', USER, USER), { details: () => server.stderr() });
  };
  await start();
  await query(`CREATE USER sangam PASSWORD '${PASSWORD}'`, USER, USER);
  await query('CREATE DATABASE test OWNER sangam', USER, USER);
  return {
    url: `postgres://sangam:${PASSWORD}@127.0.0.1:${port}/test`,
    port,
    password: PASSWORD,
    query: (sql) => query(sql),
    start,
    async stop() {
      // It then ends its children at once, and has to recover as from a crash.
      server.kill('SIGQUIT');
      await server.exited;
    },
  };
}
