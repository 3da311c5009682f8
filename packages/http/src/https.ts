import { createServer as createPlainServer, type RequestListener, type Server, type ServerOptions } from 'node:http';
import { createServer } from 'node:https';
import type { Socket } from 'node:net';
import { messageOf, SangamError } from '@sangam/base';
import type { TlsSettings } from './security.ts';

/** The first byte that a TLS client sends. */
const HANDSHAKE = 0x16;

/**
 * An HTTPS server that also hands plain requests to the listener, which must answer nothing but probes that way. A
 * probe then needs no change when TLS is turned on, and no certificate that names a pod's address.
 */
export function createHttpsServer(tls: TlsSettings, limits: ServerOptions, listener: RequestListener): Server {
  const { cert, key } = tls;
  if (!cert || !key) throw new SangamError('SANGAM_USAGE', 'To serve HTTPS, give both a certificate and its key.');
  const timeoutMs = limits.requestTimeout;
  let secure: ReturnType<typeof createServer>;
  try {
    secure = createServer({ ...limits, cert, key, handshakeTimeout: timeoutMs }, listener);
  } catch (cause) {
    const message = `Cannot serve HTTPS: ${messageOf(cause)}. Give a PEM certificate and the key that belongs to it.`;
    throw new SangamError('SANGAM_USAGE', message, { cause });
  }
  tls.onRenewal?.(() => secure.setSecureContext({ cert: tls.cert, key: tls.key }));

  const plain = createPlainServer(limits, listener);
  const startTls = secure.listeners('connection');
  secure.removeAllListeners('connection').on('connection', (socket: Socket) => {
    // A plain connection is closed after one answer, so this limits the whole of its life.
    const timer = setTimeout(() => socket.destroy(), timeoutMs);
    socket.on('error', () => socket.destroy()).once('close', () => clearTimeout(timer));
    socket.once('readable', () => {
      const first: Buffer | null = socket.read(1);
      if (first === null) return void socket.destroy();
      socket.unshift(first);
      if (first[0] !== HANDSHAKE) return void plain.emit('connection', socket);
      clearTimeout(timer);
      for (const start of startTls) start.call(secure, socket);
    });
  });
  return secure;
}
