import { type Client, Metadata, type Server, type ServerWritableStream, status } from '@grpc/grpc-js';
import type { Link } from '@sangam/base';
import { formatAddress, messageOf, SangamError } from '@sangam/base';
import type { TlsSettings } from '@sangam/http';
import type { DataAddress, DataEndpoint, DataMessage } from '@sangam/protocol';
import { bind, connect, createServer, metadataWith } from './channels.ts';
import { decodeData, encodeData } from './data-codec.ts';
import type { sangam } from './generated/messages.js';
import { EXCHANGE } from './methods.ts';
import { outboxOf } from './outbox.ts';
import { accepted, StreamLink } from './stream-link.ts';

/** A frame is about 64 KB, unless it holds a larger record. */
const MAX_MESSAGE_BYTES = 256 * 1024 * 1024;

export interface DataEndpointOptions {
  readonly host: string;
  readonly advertiseHost: string;
  /** Without a range, the system picks a port. */
  readonly ports?: { readonly first: number; readonly last: number } | undefined;
  readonly tls?: TlsSettings | undefined;
  readonly silenceMs: number;
  readonly secret: string;
  readonly subtask: number;
  readonly parallelism: number;
}

type Outgoing = ServerWritableStream<sangam.v1.ReceiveRequest, sangam.v1.Bundle.$Properties>;

/**
 * Opens a slot's data port. Each slot calls every other for what that one sends it, so that data always flows from a
 * server to a client: only grpc-js's clients can widen their HTTP/2 window beyond a single frame.
 */
export async function openDataEndpoint(options: DataEndpointOptions): Promise<DataEndpoint> {
  const { secret, subtask: own, parallelism, tls } = options;
  const limits = { messageBytes: MAX_MESSAGE_BYTES, silenceMs: options.silenceMs };
  const server = createServer(secret, limits);
  const clients: Client[] = [];
  const awaited = new Map<number, (call: Outgoing) => void>();
  const callers = Array.from({ length: parallelism }, (_, subtask) =>
    subtask === own ? undefined : new Promise<Outgoing>((resolve) => awaited.set(subtask, resolve)),
  );

  server.addService(EXCHANGE, {
    receive(call: Outgoing) {
      const arrive = awaited.get(call.request.subtask);
      if (arrive === undefined) {
        call.emit('error', { code: status.FAILED_PRECONDITION, details: 'no such subtask is awaited' });
        return;
      }
      awaited.delete(call.request.subtask);
      call.sendMetadata(new Metadata());
      arrive(call);
    },
  });

  async function linkTo(subtask: number, at: DataAddress, caller: Promise<Outgoing>): Promise<Link<DataMessage>> {
    const name = `subtask ${subtask} at ${formatAddress(at)}`;
    // Workers come and go under addresses that no certificate can list, so a private authority vouches for any name.
    const client = await connect(
      { ...at, name, tls: at.tls ? { ca: tls?.ca } : undefined, anyName: tls?.ca !== undefined },
      limits,
    );
    clients.push(client);
    const { path, requestSerialize, responseDeserialize } = EXCHANGE.receive;
    const request = { subtask: own };
    const input = client.makeServerStreamRequest(
      path,
      requestSerialize,
      responseDeserialize,
      request,
      metadataWith(secret),
    );
    const lost = new Promise<undefined>((resolve) => input.once('status', () => resolve(undefined)));
    await accepted(input, name);
    const output = await Promise.race([caller, lost]);
    if (output === undefined || output.cancelled) throw new SangamError('SANGAM_UNAVAILABLE', `Lost ${name}.`);
    const outbox = outboxOf({
      write: (bundle, done) => output.write({ messages: bundle.map(encodeData) }, done),
      end: () => output.end(),
    });
    const link = new StreamLink({
      input,
      decode: ({ messages }: sangam.v1.Bundle) => messages.map(decodeData),
      write: (message: DataMessage) => outbox.send(message),
      end: () => outbox.end(),
    });
    output.on('error', (error) => link.break(error.message));
    output.on('cancelled', () => link.break('the connection was lost'));
    return link;
  }

  return {
    address: { host: options.advertiseHost, port: await bindFreePort(server, options), tls: tls !== undefined },
    connect: (addresses) =>
      Promise.all(
        callers.map((caller, subtask) => {
          const address = addresses[subtask];
          return caller && address ? linkTo(subtask, address, caller) : undefined;
        }),
      ),
    close() {
      server.forceShutdown();
      for (const client of clients) client.close();
    },
  };
}

async function bindFreePort(server: Server, { host, ports, tls }: DataEndpointOptions): Promise<number> {
  if (ports === undefined) return bind(server, host, 0, tls);
  let reason = '';
  for (let port = ports.first; port <= ports.last; port++) {
    try {
      return await bind(server, host, port, tls);
    } catch (error) {
      reason = messageOf(error);
    }
  }
  throw new SangamError(
    'SANGAM_UNAVAILABLE',
    `No data port from ${ports.first} to ${ports.last} is free. Give the worker one for each slot. ${reason}`,
  );
}
