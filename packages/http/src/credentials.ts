import { createHmac } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { isSameSecret } from './security.ts';

export const SESSION_SECONDS = 30 * 86_400;

export function hasBearerToken({ headers }: IncomingMessage, token: string): boolean {
  const given = /^Bearer +(.+)$/i.exec(headers.authorization ?? '')?.[1];
  return given !== undefined && isSameSecret(given, token);
}

/**
 * The cookie holds a signed expiry time and not the token, so it can read the dashboard but cannot submit a job. It
 * outlives a restart of the server, and ends when the token changes.
 */
export function sessionCookie(request: IncomingMessage, token: string): string {
  const expiry = String(Math.floor(Date.now() / 1000) + SESSION_SECONDS);
  const isTls = 'encrypted' in request.socket || request.headers.origin?.startsWith('https:');
  const attributes = `Max-Age=${SESSION_SECONDS}; HttpOnly; SameSite=Lax${isTls ? '; Secure' : ''}`;
  return `${cookieName(token)}=${expiry}.${sign(token, expiry)}; ${attributes}`;
}

export function hasSession({ headers }: IncomingMessage, token: string): boolean {
  const cookie = new RegExp(`(?:^|; *)${cookieName(token)}=(\\d+)\\.([\\w-]+)`);
  const [, expiry = '0', signature = ''] = cookie.exec(headers.cookie ?? '') ?? [];
  return Number(expiry) > Date.now() / 1000 && isSameSecret(signature, sign(token, expiry));
}

/** All the ports of a host share its cookies, so two clusters there need two names. */
function cookieName(token: string): string {
  return `sangam-${sign(token, 'name').slice(0, 6)}`;
}

function sign(token: string, value: string): string {
  return createHmac('sha256', token).update(`dashboard session ${value}`).digest('base64url');
}
