import type { IncomingHttpHeaders } from 'node:http';
import { isLoopback } from './security.ts';

/** Whether a browser sent the request for a page of another origin. Following a link gives that page nothing. */
export function isFromOtherSite(method: string | undefined, headers: IncomingHttpHeaders): boolean {
  const site = headers['sec-fetch-site'];
  // A page cannot set this header, and unlike Origin it needs no Host, which a proxy may have changed.
  if (site === 'same-origin') return false;
  if (headers.origin !== undefined) return urlOf(headers.origin)?.host !== headers.host?.toLowerCase();
  if (site === undefined || site === 'none') return false;
  return method !== 'GET' || headers['sec-fetch-dest'] !== 'document';
}

/** A site that points its own name at 127.0.0.1 becomes the same origin, but its name stays in the Host header. */
export function namesLoopback(host: string | undefined): boolean {
  const name = urlOf(`http://${host ?? ''}`)?.hostname.replace(/^\[(.*)\]$/, '$1');
  return name !== undefined && (isLoopback(name) || name.endsWith('.localhost'));
}

function urlOf(address: string): URL | undefined {
  return URL.canParse(address) ? new URL(address) : undefined;
}
