import { isIP } from 'node:net';
import { checkServerIdentity } from 'node:tls';
import {
  type ChannelCredentials,
  type ChannelOptions,
  Client,
  connectivityState,
  credentials,
  experimental,
  logVerbosity,
  Metadata,
  Server,
  ServerCredentials,
  ServerInterceptingCall,
  type ServerInterceptor,
  setLogVerbosity,
  status,
} from '@grpc/grpc-js';
import { formatAddress, messageOf, SangamError } from '@sangam/base';
import { isSameSecret, type TlsSettings } from '@sangam/http';

// gRPC would print each failure that is also thrown.
if (process.env.GRPC_VERBOSITY === undefined) setLogVerbosity(logVerbosity.NONE);

const MIB = 1024 * 1024;
const PING_INTERVAL_MS = 2000;
const RECEIVE_WINDOW_BYTES = 16 * MIB;

export interface Limits {
  readonly messageBytes: number;
  /** How long a ping, or a new connection, may go unanswered. */
  readonly silenceMs: number;
}

/** A submission holds a bundle, a source map and a graph. */
export const CONTROL_LIMITS: Limits = { messageBytes: 80 * MIB, silenceMs: 6000 };

function commonOptions({ messageBytes, silenceMs }: Limits): ChannelOptions {
  return {
    'grpc.enable_channelz': 0,
    'grpc.keepalive_time_ms': PING_INTERVAL_MS,
    'grpc.keepalive_timeout_ms': silenceMs,
    'grpc.max_receive_message_length': messageBytes,
    'grpc.max_send_message_length': messageBytes,
  };
}

function bearer(token: string): string {
  return `Bearer ${encodeURI(token)}`;
}

export function metadataWith(token: string | undefined): Metadata {
  const metadata = new Metadata();
  if (token) metadata.set('authorization', bearer(token));
  return metadata;
}

/** Refuses a call before any of its messages is read. */
function requireToken(token: string): ServerInterceptor {
  return (_method, call) =>
    new ServerInterceptingCall(call, {
      start: (next) =>
        next({
          onReceiveMetadata: (metadata, accept) => {
            if (isSameSecret(String(metadata.get('authorization')[0]), bearer(token))) accept(metadata);
            else call.sendStatus({ code: status.UNAUTHENTICATED, details: 'the token is missing or wrong' });
          },
        }),
    });
}

export function createServer(token: string | undefined, limits: Limits): Server {
  return new Server({ ...commonOptions(limits), interceptors: token ? [requireToken(token)] : [] });
}

/** Gives the port, which the system picks for 0. */
export async function bind(server: Server, host: string, port: number, tls: TlsSettings | undefined): Promise<number> {
  const address = formatAddress({ host, port });
  try {
    return await new Promise((resolve, reject) => {
      server.bindAsync(address, serverCredentials(tls), (error, bound) => (error ? reject(error) : resolve(bound)));
    });
  } catch (cause) {
    const reason = /errors: \[(.*)\]$/s.exec(messageOf(cause))?.[1] ?? messageOf(cause);
    throw new SangamError('SANGAM_UNAVAILABLE', `Cannot listen on ${address}: ${reason}.`, { cause });
  }
}

function serverCredentials(tls: TlsSettings | undefined): ServerCredentials {
  if (tls === undefined) return ServerCredentials.createInsecure();
  if (!tls.cert || !tls.key) throw new Error('with TLS, a server needs both a certificate and its key');
  const identity = () => ({ certificate: Buffer.from(tls.cert ?? ''), privateKey: Buffer.from(tls.key ?? '') });
  if (tls.onRenewal === undefined) {
    const { certificate, privateKey } = identity();
    return ServerCredentials.createSsl(null, [{ cert_chain: certificate, private_key: privateKey }]);
  }
  const provider: experimental.CertificateProvider = {
    addIdentityCertificateListener(listener) {
      tls.onRenewal?.(() => listener(identity()));
      // gRPC adds this listener before the watcher that passes its news on to the server.
      queueMicrotask(() => listener(identity()));
    },
    removeIdentityCertificateListener() {},
    addCaCertificateListener() {},
    removeCaCertificateListener() {},
  };
  // Whatever its parameters are called, the first gives the server's identity.
  return experimental.createCertificateProviderServerCredentials(provider, null, false);
}

export interface Peer {
  readonly host: string;
  readonly port: number;
  /** Which of the host's addresses to dial, where it has several. */
  readonly ip?: string;
  /** For messages, such as "the job manager at 127.0.0.1:6123". */
  readonly name: string;
  readonly tls: TlsSettings | undefined;
  /** Takes a certificate from the trusted authority whatever host it names. */
  readonly anyName?: boolean;
}

function clientCredentials({ host, tls, anyName }: Peer): ChannelCredentials {
  if (tls === undefined) return credentials.createInsecure();
  return credentials.createSsl(tls.ca === undefined ? null : Buffer.from(tls.ca), null, null, {
    checkServerIdentity: (_name, certificate) => (anyName ? undefined : checkServerIdentity(host, certificate)),
  });
}

/**
 * A client with a connection of its own. If that cannot be made, its calls fail at once with the reason; only a peer
 * that does not answer at all is refused here.
 */
export async function connect(peer: Peer, limits: Limits): Promise<Client> {
  const { host, port, ip = host } = peer;
  const client = new Client(`dns:${formatAddress({ host: ip, port })}`, clientCredentials(peer), {
    // A TLS handshake may not name an address. The certificate is checked against the address all the same.
    ...(peer.tls && isIP(ip) !== 0 && { 'grpc.ssl_target_name_override': isIP(host) === 0 ? host : 'sangam' }),
    ...(ip !== host && { 'grpc.default_authority': formatAddress(peer) }),
    ...commonOptions(limits),
    'grpc.enable_retries': 0,
    'grpc.enable_http_proxy': 0,
    'grpc.service_config_disable_resolution': 1,
    'grpc.use_local_subchannel_pool': 1,
    'grpc-node.flow_control_window': RECEIVE_WINDOW_BYTES,
  });
  const channel = client.getChannel();
  const deadline = Date.now() + limits.silenceMs;
  for (;;) {
    const state = channel.getConnectivityState(true);
    if (state === connectivityState.READY || state === connectivityState.TRANSIENT_FAILURE) return client;
    const timedOut = await new Promise((resolve) => channel.watchConnectivityState(state, deadline, resolve));
    if (!timedOut) continue;
    client.close();
    throw new SangamError('SANGAM_UNAVAILABLE', `Cannot reach ${peer.name}: no answer came in ${limits.silenceMs} ms.`);
  }
}
