import { once } from 'node:events';
import { request as httpRequest, type IncomingMessage } from 'node:http';
import { request as httpsRequest, type RequestOptions } from 'node:https';
import { TLSSocket } from 'node:tls';
import type { RegistryOptions } from '@sangam/api';
import { isSangamError, messageOf, SangamError } from '@sangam/base';
import type { RetryContext } from '../../driver/retry.ts';
import { revealSecret } from '../../driver/secrets.ts';
import { tlsOptionsOf } from '../client/tls-options.ts';

const REQUEST_TIMEOUT_MS = 10_000;
const MAX_ANSWER_MIB = 16;
const MAX_REDIRECTS = 5;
/** Errors of a handshake, or of options that Node refuses, which no wait will cure. */
const LASTING_ERROR = /^(?:EPROTO$|ERR_SSL_|ERR_OSSL_|ERR_TLS_|ERR_INVALID_)/;

export interface Answer {
  readonly status: number;
  readonly text: string;
}

/** One GET, or with a body one POST. Node's `fetch` would take no certificates. */
export async function askRegistry(
  options: RegistryOptions,
  context: RetryContext,
  path: string,
  body: object | undefined,
): Promise<Answer> {
  const giveUp = new AbortController();
  const abort = (): void => giveUp.abort();
  const cancel = context.clock.after(REQUEST_TIMEOUT_MS, abort);
  context.signal.addEventListener('abort', abort);
  // A token function cannot be aborted.
  const tooLate = once(giveUp.signal, 'abort').then(() => {
    throw unreachable(options, `no answer came within ${REQUEST_TIMEOUT_MS / 1000} s`);
  });
  try {
    return await Promise.race([tooLate, follow(options, path, body, giveUp.signal)]);
  } catch (error) {
    if (isSangamError(error)) throw error;
    const reason = messageOf(error).trim() || String(Object(error).code);
    if (!LASTING_ERROR.test(Object(error).code)) throw unreachable(options, reason);
    throw refused(options, `${reason}. Check its address and the ssl, auth and headers options`);
  } finally {
    cancel();
    context.signal.removeEventListener('abort', abort);
  }
}

async function follow(
  options: RegistryOptions,
  path: string,
  body: object | undefined,
  signal: AbortSignal,
): Promise<Answer> {
  const home = new URL(`${options.registry.replace(/\/+$/, '')}/${path}`);
  const credentials = await credentialsOf(options);
  let url = home;
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const headers = {
      'content-type': 'application/vnd.schemaregistry.v1+json',
      ...(url.origin === home.origin && credentials),
    };
    const method = body === undefined ? 'GET' : 'POST';
    const tls = options.ssl && tlsOptionsOf(options.ssl);
    const response = await send(options, url, { method, headers, signal, agent: false, ...tls }, body);
    const { statusCode: status = 0, headers: answered } = response;
    const text = await textOf(options, response);
    if (status < 300 || status >= 400 || answered.location === undefined) return { status, text };
    url = new URL(answered.location, url);
  }
  throw refused(options, `it redirects more than ${MAX_REDIRECTS} times`);
}

function send(options: RegistryOptions, url: URL, settings: RequestOptions, body?: object): Promise<IncomingMessage> {
  return new Promise((resolve, reject) => {
    const request = (url.protocol === 'https:' ? httpsRequest : httpRequest)(url, settings, resolve);
    request.on('error', (error) => {
      const { socket } = request;
      const isUntrusted =
        socket instanceof TLSSocket && socket.authorizationError && options.ssl?.rejectUnauthorized !== false;
      reject(
        isUntrusted ? refused(options, `its certificate is not accepted (${error.message}). Check ssl.ca`) : error,
      );
    });
    request.end(JSON.stringify(body));
  });
}

async function textOf(options: RegistryOptions, response: IncomingMessage): Promise<string> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of response) {
    chunks.push(chunk);
    bytes += chunk.length;
    if (bytes > MAX_ANSWER_MIB * 2 ** 20) throw refused(options, `its answer is larger than ${MAX_ANSWER_MIB} MiB`);
  }
  return Buffer.concat(chunks).toString();
}

async function credentialsOf(options: RegistryOptions): Promise<Record<string, string>> {
  const { auth, headers = {} } = options;
  const own = Object.fromEntries(Object.entries(headers).map(([name, value]) => [name, revealSecret(value)]));
  if (auth === undefined) return own;
  if (!('token' in auth)) {
    const login = Buffer.from(`${revealSecret(auth.username)}:${revealSecret(auth.password)}`);
    return { ...own, authorization: `Basic ${login.toString('base64')}` };
  }
  let token: unknown;
  try {
    token = typeof auth.token === 'function' ? (await auth.token())?.value : revealSecret(auth.token);
  } catch (error) {
    throw isSangamError(error) ? error : unreachable(options, `auth.token failed (${messageOf(error)})`);
  }
  if (typeof token !== 'string') throw refused(options, 'auth.token must give { value }, with the token as a string');
  return { ...own, authorization: `Bearer ${token.trim()}` };
}

function refused({ registry }: RegistryOptions, reason: string): SangamError {
  return new SangamError('SANGAM_CONNECTOR', `Cannot use the schema registry at ${registry}: ${reason}.`);
}

export function unreachable({ registry }: RegistryOptions, reason: string): SangamError {
  return new SangamError('SANGAM_UNAVAILABLE', `Cannot reach the schema registry at ${registry}: ${reason}.`);
}
