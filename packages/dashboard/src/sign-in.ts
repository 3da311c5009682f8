import { createHash } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import {
  contentPolicy,
  HTML,
  type HttpOptions,
  hasBearerToken,
  hasSession,
  isSameSecret,
  type Reply,
  sessionCookie,
  text,
} from '@sangam/http';
import { readAsset } from './assets.ts';

export const MAX_FORM_BYTES = 16 * 1024;

export type Tokens = Pick<HttpOptions, 'token' | 'readToken'>;

/** Whether a request that was admitted has more than the read-only token, which lies in the files of every scraper. */
export function hasFullAccess(request: IncomingMessage, { token, readToken }: Tokens): boolean {
  return token ? hasBearerToken(request, token) || hasSession(request, token) : !readToken;
}

/** Admits a browser that has signed in, and shows the form to one that has not. */
export async function admitBrowser(
  request: IncomingMessage,
  path: string,
  tokens: readonly string[],
): Promise<Reply | boolean> {
  if ((path === '/' || path === '/sign-in') && request.method === 'POST') return signIn(request, tokens);
  // For one that has signed in with the read-only token, and would use the other.
  if (path === '/sign-in') return form('');
  return tokens.some((token) => hasSession(request, token)) || (path === '/' && form(''));
}

async function signIn(request: IncomingMessage, tokens: readonly string[]): Promise<Reply> {
  // Node passes on no more of a body than its stated length.
  const length = Number(request.headers['content-length']);
  if (Number.isNaN(length)) return text(411, 'The form must state its length.');
  if (length > MAX_FORM_BYTES) return text(413, `The form may hold at most ${MAX_FORM_BYTES} bytes.`);
  let body = '';
  for await (const chunk of request.setEncoding('utf8')) body += chunk;
  const given = new URLSearchParams(body).get('token') ?? '';
  const token = tokens.find((token) => isSameSecret(given.trim(), token.trim()));
  if (token === undefined) return form('That is not this cluster’s token.');
  return text(303, 'Signed in.', { location: './', 'set-cookie': sessionCookie(request, token) });
}

/** It carries its own styles, so that no other route need be open. */
async function form(problem: string): Promise<Reply> {
  const [page, styles] = await Promise.all([readAsset('sign-in.html'), readAsset('app.css')]);
  const policy = contentPolicy(`'sha256-${createHash('sha256').update(styles).digest('base64')}'`);
  return {
    status: 401,
    type: HTML,
    body: page.replace('<!--problem-->', problem).replace('<!--styles-->', () => `<style>${styles}</style>`),
    headers: { 'content-security-policy': policy, 'www-authenticate': 'Bearer' },
  };
}
