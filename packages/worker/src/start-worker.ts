import { randomBytes } from 'node:crypto';
import { hostname, networkInterfaces, tmpdir } from 'node:os';
import type { Writable } from 'node:stream';
import { formatBytes, type Logger, systemClock } from '@sangam/base';
import type { TlsSettings } from '@sangam/http';
import type { LinkToJobManager } from '@sangam/protocol';
import type { StateBinding } from '@sangam/state';
import { DataFolders } from './data-folders.ts';
import { launchProcess, type ProcessOptions } from './slot-process.ts';
import { shareMemory } from './slot-sizes.ts';
import { Worker } from './worker.ts';

const DEFAULT_SLOT_TIMEOUT_MS = 10_000;
/** A data link outlasts a silent slot, so that the slot is reported and not the link. */
const LINK_MARGIN_MS = 3000;

export interface WorkerOptions {
  connect(): Promise<LinkToJobManager>;
  readonly slots: number;
  /** The built slot-main.ts. */
  readonly slotEntry: string;
  readonly log: Logger;
  /** Of Sangam. */
  readonly version?: string | undefined;
  /** For the worker and all its slots, where that is less than the container's limit. */
  readonly memoryBytes?: number | undefined;
  readonly stateBinding?: StateBinding | undefined;
  readonly dataDirectory?: string | undefined;
  /** Where slots listen for each other. */
  readonly host?: string | undefined;
  readonly advertiseHost?: string | undefined;
  readonly dataPorts?: { readonly first: number; readonly last: number } | undefined;
  readonly tls?: TlsSettings | undefined;
  readonly slotTimeoutMs?: number | undefined;
  /** Takes what jobs print. */
  readonly output?: Writable | undefined;
}

/** Starts a worker whose slots are child processes. It joins its job manager in the background. */
export async function startWorker(options: WorkerOptions): Promise<Worker> {
  const { connect, slots, slotEntry, tls, host = '127.0.0.1', slotTimeoutMs = DEFAULT_SLOT_TIMEOUT_MS } = options;
  const id = `${hostname()}-${randomBytes(3).toString('hex')}`;
  const log = options.log.child({ worker: id });
  const advertiseHost = options.advertiseHost ?? reachableAddress(host);
  const folders = await DataFolders.open(options.dataDirectory ?? tmpdir(), log);
  const memory = shareMemory(slots, options.memoryBytes);
  if (memory.slotBytes * slots > memory.totalBytes) {
    log.warn(
      {},
      `The memory limit leaves ${formatBytes(Math.max(0, memory.totalBytes))} for ${slots} slot(s), and each may need ` +
        `${formatBytes(memory.slotBytes)}. Use fewer slots, or raise the limit.`,
    );
  }
  const processes: ProcessOptions = {
    slotMemoryBytes: memory.slotBytes,
    slotEntry,
    folders,
    stateBinding: options.stateBinding ?? 'rocksdb-native',
    network: { host, advertiseHost, ports: options.dataPorts, tls, silenceMs: slotTimeoutMs + LINK_MARGIN_MS },
    output: options.output ?? process.stdout,
    errorOutput: process.stderr,
  };
  return new Worker({
    id,
    host: advertiseHost,
    slots,
    version: options.version ?? 'unknown',
    memory,
    connect,
    log,
    clock: systemClock,
    slotTimeoutMs,
    launch: (deployment, listener) => launchProcess(processes, deployment, listener),
    dispose: () => folders.close(),
  });
}

/** Nobody can dial a wildcard, so it stands for this machine's first outward address. */
function reachableAddress(host: string): string {
  if (host !== '0.0.0.0' && host !== '::') return host;
  const outward = Object.values(networkInterfaces())
    .flatMap((addresses) => addresses ?? [])
    .filter(({ internal, scopeid }) => !internal && !scopeid);
  const chosen = outward.find(({ family }) => family === 'IPv4') ?? (host === '::' ? outward[0] : undefined);
  return chosen?.address ?? '127.0.0.1';
}
