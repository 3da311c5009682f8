import { userInfo } from 'node:os';
import { join } from 'node:path';
import mysql from 'mysql2/promise';
import { type RunningCommand, scratchFolder, startProgram } from './command.ts';
import { freePort } from './free-port.ts';
import { findProgram } from './services.ts';
import { waitFor } from './wait.ts';

export interface DatabaseOptions {
  /** Offers TLS with this certificate and key, in PEM. */
  readonly tls?: { readonly cert: string; readonly key: string };
  /** Gives it the memory and the durability for a benchmark. */
  readonly isTuned?: boolean;
}

export interface TestDatabase {
  /** For a user with a password, and all rights on an empty database. */
  readonly url: string;
  readonly port: number;
  readonly password: string;
  /** Runs one or more statements in that database, with all rights there. */
  query(sql: string): Promise<unknown>;
  /** Kills the server and keeps its data. */
  stop(): Promise<void>;
  /** Starts it again on the same port. */
  start(): Promise<void>;
}

const PASSWORD = 'test-only-pw';

/** The path of a `mysqld` of MySQL 8.4, which the tests then use in place of MariaDB. */
export const MYSQLD = process.env.MYSQLD || undefined;

const [SERVER, INSTALLER, INSTALLER_ARGUMENTS] =
  MYSQLD === undefined
    ? ['mariadbd', 'mariadb-install-db', ['--auth-root-authentication-method=normal', '--skip-test-db']]
    : [MYSQLD, MYSQLD, ['--initialize-insecure']];

/** A real, small server of its own on loopback. It is killed when the test file ends. Its time zone is not UTC. */
export async function startMariaDb({ tls, isTuned = false }: DatabaseOptions = {}): Promise<TestDatabase> {
  const folder = scratchFolder({ ...tls });
  const socketPath = join(folder, 'socket');
  const cert = join(folder, 'cert');
  const port = await freePort();
  const common = [
    '--no-defaults',
    `--datadir=${join(folder, 'data')}`,
    `--user=${userInfo().username}`,
    `--innodb-buffer-pool-size=${isTuned ? 256 : 16}M`,
    `--innodb-log-file-size=${isTuned ? 256 : 8}M`,
    '--character-set-server=utf8mb4',
  ];
  const run = (program: string, args: string[]) => startProgram(findProgram(program) ?? program, [...common, ...args]);
  const installed = await run(INSTALLER, INSTALLER_ARGUMENTS).exited;
  if (installed.code !== 0) throw new Error(`${INSTALLER} failed:\n${installed.stdout}${installed.stderr}`);

  const asRoot = async (sql: string): Promise<unknown> => {
    const connection = await mysql.createConnection({ socketPath, user: 'root', multipleStatements: true });
    try {
      if (hasDatabase) await connection.query('USE test');
      return (await connection.query(sql))[0];
    } finally {
      await connection.end();
    }
  };
  let hasDatabase = false;
  let server: RunningCommand;
  const start = async (): Promise<void> => {
    server = run(SERVER, [
      `--port=${port}`,
      `--socket=${socketPath}`,
      '--bind-address=127.0.0.1',
      '--skip-name-resolve',
      '--default-time-zone=+05:30',
      // MySQL would open a second port, and make a certificate of its own.
      ...(MYSQLD === undefined
        ? []
        : ['--mysqlx=OFF', '--mysql-native-password=ON', ...(tls ? [] : ['--tls-version='])]),
      ...(tls ? [`--ssl-cert=${cert}`, `--ssl-ca=${cert}`, `--ssl-key=${join(folder, 'key')}`] : []),
    ]);
    await waitFor('MariaDB to start', () => asRoot('SELECT 1'), { details: () => server.stderr() });
  };
  await start();
  // MySQL's default needs TLS.
  const plugin = MYSQLD === undefined ? '' : 'WITH mysql_native_password';
  const user = "sangam@'127.0.0.1'";
  await asRoot(
    `CREATE DATABASE test; CREATE USER ${user} IDENTIFIED ${plugin} BY '${PASSWORD}'; GRANT ALL ON test.* TO ${user}`,
  );
  hasDatabase = true;
  return {
    url: `mysql://sangam:${PASSWORD}@127.0.0.1:${port}/test`,
    port,
    password: PASSWORD,
    query: asRoot,
    start,
    async stop() {
      server.kill('SIGKILL');
      await server.exited;
    },
  };
}
