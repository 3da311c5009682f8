import { DEFAULT_STATE_MEMORY_BYTES } from '@sangam/base';
import { DEFAULT_KEY_GROUPS, MAX_KEY_GROUPS } from '@sangam/plan';
import { DEFAULT_OUTAGE_TIMEOUT_MS, MAX_PARALLELISM } from '@sangam/protocol';
import type { StateBinding } from '@sangam/state';
import { Option } from 'commander';
import { address, duration, external, integerFrom, location, nonEmpty, param, port, size } from './values.ts';

/** A flag with a value. Its default is written as a user would write it. */
export function flag<T>(usage: string, help: string, parse: (text: string) => T, fallback?: string): Option {
  const option = new Option(usage, help).argParser(parse);
  return fallback === undefined ? option : option.default(parse(fallback), fallback);
}

export const textFlag = (usage: string, help: string, fallback?: string): Option =>
  flag(usage, help, nonEmpty, fallback);

export const parallelismValue = integerFrom(1, MAX_PARALLELISM);

export interface JsonFlag {
  readonly json?: boolean;
}

export const jsonFlag = (): Option => new Option('--json', 'print JSON');

export interface PlanFlags {
  readonly parallelism?: number;
  readonly maxParallelism?: number;
  readonly param?: Record<string, string>;
  readonly external?: readonly string[];
}

export const planFlags = (): Option[] => [
  flag('-p, --parallelism <n>', 'how many slots run the job (default: 1)', parallelismValue),
  flag('--param <name=value>', 'a value for job.params; give it once for each name', param),
  flag('--external <package>', 'leave a package out of the bundle; give it once for each, or "off"', external),
  flag(
    '--max-parallelism <n>',
    `the number of key groups, fixed for the life of the state (default: ${DEFAULT_KEY_GROUPS})`,
    integerFrom(1, MAX_KEY_GROUPS),
  ),
];

export interface JobFlags extends PlanFlags {
  readonly checkpointInterval: number;
  readonly stateMemory: number;
  readonly from?: string;
  readonly allowDroppedState?: boolean;
  readonly allowReplay?: boolean;
  readonly outageTimeout?: number;
  readonly savepointEvery?: number | 'off';
  readonly savepointTo?: string;
  readonly savepointKeep?: number;
}

export const DEFAULT_KEPT_SAVEPOINTS = 3;

export const jobFlags = (): Option[] => [
  ...planFlags(),
  flag('--checkpoint-interval <duration>', 'the time between checkpoints', duration, '10s'),
  flag(
    '--state-memory <size>',
    "each slot's memory for state; the rest goes to disk",
    size,
    `${DEFAULT_STATE_MEMORY_BYTES / 2 ** 20}mb`,
  ),
  flag('--from <savepoint>', 'start from a savepoint', location),
  new Option('--allow-dropped-state', 'discard saved state that does not fit the job'),
  new Option('--allow-replay', 'start from a savepoint even if that repeats output'),
  flag(
    '--outage-timeout <duration>',
    'how long a custom source or sink that has worked before is retried',
    duration,
    `${DEFAULT_OUTAGE_TIMEOUT_MS / 60_000}m`,
  ),
  flag('--savepoint-every <duration>', 'take savepoints at this pace, or "off"', (text) =>
    text === 'off' ? text : duration(text),
  ),
  flag('--savepoint-to <location>', 'where scheduled savepoints go: a directory or s3://bucket/prefix', location),
  flag(
    '--savepoint-keep <n>',
    `how many scheduled savepoints to keep (default: ${DEFAULT_KEPT_SAVEPOINTS})`,
    integerFrom(1, 10_000),
  ),
];

export interface DeployFlags extends JobFlags, ClientFlags {
  readonly name?: string;
  readonly dryRun?: boolean;
  readonly deployTimeout: number;
  readonly unsetParam?: readonly string[];
}

export const deployFlags = (): Option[] => [
  textFlag('--name <name>', 'the name of the job on the cluster (default: its own)'),
  new Option('--dry-run', 'check and say what would happen, and change nothing'),
  flag('--deploy-timeout <duration>', 'how long the new version gets to checkpoint progress', duration, '5m'),
  new Option('--unset-param <name>', 'remove a param that the job has; give it once for each name').argParser(
    (text, earlier: string[] = []) => [...earlier, nonEmpty(text)],
  ),
  ...jobFlags(),
  ...clientFlags(),
];

export interface SlotFlags {
  readonly dataDir?: string;
  readonly stateBinding: StateBinding;
  readonly slotTimeout: number;
  readonly memory?: number;
}

export const slotFlags = (): Option[] => [
  textFlag('--data-dir <dir>', "where slots keep their RocksDB files (default: the system's temporary folder)"),
  new Option('--state-binding <name>', 'the RocksDB binding')
    .choices(['rocksdb-native', 'rocksdb'] satisfies StateBinding[])
    .default('rocksdb-native'),
  flag('--memory <size>', "the memory of this process and all its slots (default: the container's limit)", size),
  flag('--slot-timeout <duration>', 'how long a slot may be stuck before it is replaced', duration, '10s'),
];

export interface TlsFlags {
  readonly tls?: boolean;
  readonly tlsCa?: string;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
}

export interface ClientFlags extends TlsFlags {
  readonly jobmanager: string;
  readonly timeout?: number;
  readonly token?: string;
}

const tokenFlag = (): Option => textFlag('--token <token>', "the cluster's token; its variable keeps it out of ps");

export const connectionFlags = (): Option[] => [
  flag(
    '--jobmanager <host:port>',
    "the job manager's address, or several with commas between them",
    address,
    '127.0.0.1:6123',
  ),
  tokenFlag(),
  new Option('--tls', "connect with TLS, trusting the system's authorities"),
  textFlag('--tls-ca <file>', 'connect with TLS, trusting this authority (PEM)'),
];

export const clientFlags = (): Option[] => [
  ...connectionFlags(),
  flag('--timeout <duration>', 'how long to wait for an answer (default: 30s to 1h, by the call)', duration),
];

export const LOG_LEVELS = ['debug', 'info', 'warn', 'error'] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

const logLevelFlag = (fallback: LogLevel): Option =>
  new Option('--log-level <level>', 'the least that is logged').choices(LOG_LEVELS).default(fallback);

export const httpPortFlag = (help: string, fallback: string): Option =>
  flag('--http-port <port>', `${help}; 0 picks a free port`, port, fallback);

export interface RunFlags extends JobFlags, SlotFlags, ServerFlags {
  readonly stateDir?: string;
  readonly dashboard?: boolean;
  /** Only variables ask for HTTP, and they may be those of a server that has the port. */
  readonly isHttpOptional?: boolean;
}

export interface ServerFlags extends TlsFlags {
  readonly host: string;
  readonly httpPort: number;
  readonly token?: string;
  readonly readToken?: string;
  readonly insecure?: boolean;
  readonly logLevel: LogLevel;
}

/** A worker is a client too, and has its token flag from there. */
export const serverFlags = ({ token, logLevel = 'info' }: { token: boolean; logLevel?: LogLevel }): Option[] => [
  textFlag('--host <address>', 'the address to listen on', '127.0.0.1'),
  ...(token ? [tokenFlag()] : []),
  textFlag('--read-token <token>', 'a second token, which opens only the dashboard and /metrics'),
  new Option('--insecure', 'listen beyond loopback without a token'),
  textFlag('--tls-cert <file>', 'serve TLS with this certificate (PEM)'),
  textFlag('--tls-key <file>', "the certificate's private key (PEM)"),
  logLevelFlag(logLevel),
];
