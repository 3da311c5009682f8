import { lookup } from 'node:dns/promises';
import { type Client, status } from '@grpc/grpc-js';
import { isSangamError, messageOf, SangamError, sleep, systemClock } from '@sangam/base';
import type { TlsSettings } from '@sangam/http';
import { describeStandby, type Role } from '@sangam/protocol';
import { errorOf, isCallError } from './call-errors.ts';
import { CONTROL_LIMITS, connect, type Peer } from './channels.ts';
import { JOB_MANAGER } from './methods.ts';
import { callUnary } from './unary-call.ts';

/** Longer than a takeover takes. */
const TAKEOVER_PATIENCE_MS = 15_000;
const ASK_AGAIN_MS = 250;
/** A leader that is cut off from the storage may not know of its successor, which gets this long to answer. */
const HEAD_START_MS = 1000;

export interface JobManagerAddress {
  /** `host:port`, or several with commas between them. A name stands for all the addresses that it has. */
  readonly address: string;
  readonly token?: string | undefined;
  readonly tls?: TlsSettings | undefined;
  /** How long a call may take. Without it, each kind of call has a time of its own. */
  readonly timeoutMs?: number | undefined;
}

/** An open connection to a job manager. */
export interface Contact {
  readonly client: Client;
  readonly peer: Peer;
  /** Undefined for one that speaks protocol 1, which always leads. */
  readonly role: Role | undefined;
}

export function keyOf({ host, ip = host, port }: Peer): string {
  return `${ip} ${port}`;
}

export async function peersOf({ address, tls }: JobManagerAddress): Promise<Peer[]> {
  const peers = address.split(',').map(async (one): Promise<Peer[]> => {
    const [, named, bracketed, port] = /^(?:([\w.-]+)|\[([\da-f:.]+)\]):(\d{1,5})$/i.exec(one.trim()) ?? [];
    const host = named ?? bracketed;
    if (host === undefined) {
      throw new SangamError('SANGAM_USAGE', `${JSON.stringify(one)} is not a job manager's address. Give HOST:PORT.`);
    }
    const peer = { host, port: Number(port), tls, name: `the job manager at ${one.trim()}` };
    // Dialling a name that cannot be looked up gives the reason.
    const found = await lookup(host, { all: true }).catch(() => []);
    return found.length === 0 ? [peer] : found.map(({ address: ip }) => ({ ...peer, ip }));
  });
  return (await Promise.all(peers)).flat();
}

export async function contact(peer: Peer, token: string | undefined): Promise<Contact> {
  const client = await connect(peer, CONTROL_LIMITS);
  try {
    const options = { token, timeoutMs: CONTROL_LIMITS.silenceMs };
    const { epoch = null, leader = null, reachesStorage } = await callUnary(client, JOB_MANAGER.role, {}, options);
    return { client, peer, role: { epoch, leader, reachesStorage } };
  } catch (error) {
    if (isCallError(error, status.UNIMPLEMENTED)) return { client, peer, role: undefined };
    client.close();
    throw isCallError(error) ? errorOf(error, peer.name) : error;
  }
}

/**
 * Asks all addresses at once, so that a frozen job manager holds nothing up, and changes nothing at any of them. Where
 * only standbys answer, it waits for one of them to take over.
 */
export async function findLeader(target: JobManagerAddress, signal?: AbortSignal): Promise<Contact> {
  const patienceMs = Math.min(TAKEOVER_PATIENCE_MS, target.timeoutMs ?? Infinity);
  const startedAtMs = performance.now();
  const asking = new Map<string, Promise<void>>();
  const refusals = new Map<string, unknown>();
  let standby: SangamError | undefined;
  let leader: Contact | undefined;
  const over = new AbortController();

  async function ask(peer: Peer, hasRivals: boolean): Promise<void> {
    const answer = await contact(peer, target.token);
    const { role, client } = answer;
    if (role?.epoch === null) {
      const cure = 'Give --jobmanager the addresses of all job managers, with commas between them.';
      standby = new SangamError(
        'SANGAM_UNAVAILABLE',
        `No leader answers: ${peer.name} ${describeStandby(role)}. ${cure}`,
      );
      return client.close();
    }
    if (role?.reachesStorage === false && hasRivals) await sleep(systemClock, HEAD_START_MS, over.signal);
    if (over.signal.aborted) return client.close();
    leader = answer;
    over.abort();
  }

  try {
    let peers = await peersOf(target);
    while (!signal?.aborted && performance.now() - startedAtMs < patienceMs) {
      for (const peer of peers) {
        const key = keyOf(peer);
        if (asking.has(key) || (refusals.has(key) && !standby)) continue;
        const asked = ask(peer, peers.length > 1).catch((error) => void refusals.set(key, error));
        asking.set(
          key,
          asked.finally(() => asking.delete(key)),
        );
      }
      const pause = sleep(systemClock, ASK_AGAIN_MS, over.signal);
      await Promise.race([pause, Promise.all(asking.values())]);
      if (!standby && asking.size === 0) break;
      await pause;
      if (leader) break;
      if (standby) peers = await peersOf(target);
    }
  } finally {
    over.abort();
  }
  if (leader) return leader;
  signal?.throwIfAborted();
  const errors = [...refusals.values()];
  const reasons = [...new Set(errors.map(messageOf))].join('\n');
  const silence = `No job manager at ${target.address} answered in ${patienceMs} ms.`;
  throw (
    errors.find((error) => !isSangamError(error, 'SANGAM_UNAVAILABLE')) ??
    new SangamError('SANGAM_UNAVAILABLE', [standby?.message, reasons].filter(Boolean).join('\n') || silence)
  );
}
