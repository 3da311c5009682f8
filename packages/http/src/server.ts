import { once } from 'node:events';
import { createServer, type IncomingMessage, type RequestListener, type Server } from 'node:http';
import type { Socket } from 'node:net';
import { type Logger, messageOf, SangamError } from '@sangam/base';
import { hasBearerToken } from './credentials.ts';
import { isFromOtherSite, namesLoopback } from './other-sites.ts';
import { COMMON_HEADERS, type Reply, text } from './reply.ts';
import { isLoopback, type TlsSettings } from './security.ts';

export const MAX_HEADER_BYTES = 16 * 1024;
const MAX_CONNECTIONS = 512;
const TIMEOUT_MS = 15_000;

export interface HttpOptions {
  readonly host: string;
  /** 0 takes a free one. */
  readonly port: number;
  readonly token?: string | undefined;
  /** Admits to this port as the token does, and to nothing else. */
  readonly readToken?: string | undefined;
  readonly tls?: TlsSettings | undefined;
  readonly log: Logger;
  isReady(): boolean;
  /** Whether a server that is not ready could take over from the one that is. */
  isStandingBy?(): boolean;
}

export interface HttpServer {
  readonly port: number;
  close(): Promise<void>;
}

export interface Site {
  /** Answers a request that may be answered, or gives undefined for an unknown path. */
  get(path: string, request: IncomingMessage): Promise<Reply> | Reply | undefined;
  /** Sees each request that lacks the bearer token. It may admit it, answer it, or leave it to be refused. */
  admit?(request: IncomingMessage, path: string, tokens: readonly string[]): Promise<Reply | boolean>;
}

/** Serves a site together with the health routes, behind the checks that every HTTP port of a cluster has. */
export async function serve(options: HttpOptions, site: Site): Promise<HttpServer> {
  const server = await create(options.tls, async (request, response) => {
    const path = request.url?.split('?', 1)[0] ?? '/';
    const { status, type, body, headers } = await answer(request, path, options, site).catch(
      (error: unknown): Reply => {
        if (!request.readableAborted) options.log.error({ err: error }, 'An HTTP request failed');
        return text(500, "The request failed. The server's log has the reason.");
      },
    );
    response.writeHead(status, {
      ...COMMON_HEADERS,
      'content-type': type,
      'content-length': Buffer.byteLength(body),
      // Otherwise Node would read a refused body to its end, however long.
      ...(request.method !== 'GET' && !request.readableEnded && { connection: 'close' }),
      ...(lacksTls(request, options) && { connection: 'close' }),
      ...headers,
    });
    response.end(body);
  });
  server.maxConnections = MAX_CONNECTIONS;
  server.timeout = TIMEOUT_MS;
  // closeAllConnections() would miss those that have yet to finish their TLS handshake.
  const sockets = new Set<Socket>();
  server.on('connection', (socket) => sockets.add(socket.once('close', () => sockets.delete(socket))));

  const port = await listen(server, options);
  server.on('error', (error) => options.log.error({ err: error }, 'The HTTP server could not accept a connection'));
  return {
    port,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        for (const socket of sockets) socket.destroy();
      }),
  };
}

async function answer(request: IncomingMessage, path: string, options: HttpOptions, site: Site): Promise<Reply> {
  const { method, headers } = request;
  const tokens = [options.token, options.readToken].flatMap((token) => token || []);
  if (isFromOtherSite(method, headers)) return text(403, "Other sites' pages may not use this server.");
  if (tokens.length === 0 && isLoopback(options.host) && !namesLoopback(headers.host)) {
    return text(403, 'Without a token this server answers only to localhost. Set SANGAM_TOKEN to use another name.');
  }

  const isHealth = path === '/healthz' || path === '/readyz';
  if (!isHealth && lacksTls(request, options)) return text(400, 'This port speaks HTTPS, except to health probes.');
  if (tokens.length > 0 && !isHealth && !tokens.some((token) => hasBearerToken(request, token))) {
    const verdict = (await site.admit?.(request, path, tokens)) ?? false;
    if (verdict === false) {
      return text(401, 'Send the token in the header "Authorization: Bearer <token>".', {
        'www-authenticate': 'Bearer',
      });
    }
    if (verdict !== true) return verdict;
  }

  if (method !== 'GET' && method !== 'HEAD') return text(405, 'This route is read-only.', { allow: 'GET, HEAD' });
  if (isHealth) return path === '/healthz' ? text(200, 'ok') : readiness(request, options);
  return site.get(path, request) ?? text(404, 'There is no such route.');
}

function readiness({ url }: IncomingMessage, { isReady, isStandingBy }: HttpOptions): Reply {
  if (isReady()) return text(200, 'ok');
  if (!isStandingBy?.()) return text(503, 'not ready');
  return text(new URLSearchParams(url?.split('?')[1]).get('standby') === 'ok' ? 200 : 503, 'standby');
}

function lacksTls({ socket }: IncomingMessage, { tls }: HttpOptions): boolean {
  return tls !== undefined && !('encrypted' in socket);
}

async function create(tls: TlsSettings | undefined, listener: RequestListener): Promise<Server> {
  const limits = {
    maxHeaderSize: MAX_HEADER_BYTES,
    headersTimeout: TIMEOUT_MS,
    requestTimeout: TIMEOUT_MS,
    connectionsCheckingInterval: TIMEOUT_MS,
  };
  return tls ? (await import('./https.ts')).createHttpsServer(tls, limits, listener) : createServer(limits, listener);
}

async function listen(server: Server, { host, port }: HttpOptions): Promise<number> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (cause) {
    const isTaken = cause instanceof Error && 'code' in cause && cause.code === 'EADDRINUSE';
    const reason = isTaken ? 'the port is in use. Choose another with --http-port.' : messageOf(cause);
    throw new SangamError('SANGAM_UNAVAILABLE', `Cannot serve HTTP on ${host}:${port}: ${reason}`, { cause });
  }
  const address = server.address();
  return typeof address === 'object' && address ? address.port : port;
}
