import { createHash, timingSafeEqual } from 'node:crypto';
import { BlockList, isIP } from 'node:net';
import { SangamError } from '@sangam/base';

/** PEM text. A server needs `cert` and `key`; a client trusts `ca`, or without it the system's authorities. */
export interface TlsSettings {
  readonly cert?: string | undefined;
  readonly key?: string | undefined;
  readonly ca?: string | undefined;
  /** Where it is given, the other fields change when their files do, and it tells of that. */
  onRenewal?(listener: () => void): void;
}

export interface Exposure {
  readonly host: string;
  readonly token?: string | undefined;
  readonly insecure?: boolean | undefined;
}

export function isLoopback(host: string): boolean {
  const family = isIP(host);
  if (family === 0) return host.toLowerCase() === 'localhost';
  const loopback = new BlockList();
  loopback.addSubnet('127.0.0.0', 8);
  loopback.addAddress('::1', 'ipv6');
  return loopback.check(host, family === 4 ? 'ipv4' : 'ipv6');
}

/** Refuses to open a server to other machines without a token. */
export function checkExposure({ host, token, insecure }: Exposure): void {
  if (token || insecure || isLoopback(host)) return;
  throw new SangamError(
    'SANGAM_USAGE',
    `Refusing to listen on ${host} without a token: anyone who can reach a cluster can run code on it. ` +
      'Set SANGAM_TOKEN to a long random value, or pass --insecure on a network that you trust.',
  );
}

/** Takes the same time wherever the two differ. */
export function isSameSecret(given: string, expected: string): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  return timingSafeEqual(digest(given), digest(expected));
}
