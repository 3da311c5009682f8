import { once } from 'node:events';
import { connect, createServer, type Socket } from 'node:net';

export const API = {
  produce: 0,
  fetch: 1,
  metadata: 3,
  saslHandshake: 17,
  apiVersions: 18,
  createTopics: 19,
  initProducerId: 22,
  addPartitions: 24,
  endTxn: 26,
  saslAuthenticate: 36,
};

/**
 * `drop` loses the request, `mute` loses its answer, and `hold` passes it on at `release`; each ends the connection.
 * `ignore` loses the request and says nothing. Bytes are an answer in the broker's place.
 */
type Verdict = 'drop' | 'mute' | 'hold' | 'ignore' | Buffer | undefined;

/** Stands between clients and one listener of the test broker, which advertises the proxy's port. */
export async function startProxy(port: number, brokerPort: number) {
  const sockets = new Set<Socket>();
  const held: (() => Promise<unknown>)[] = [];
  const proxy = {
    brokers: `127.0.0.1:${port}`,
    /** The listener itself, which sends clients on to the proxy. */
    behind: `127.0.0.1:${brokerPort}`,
    judge: (_apiKey: number, _request: Buffer): Verdict => undefined,
    onAnswer: (_bytes: number): unknown => undefined,
    connections: () => sockets.size / 2,
    /** Resolves when the broker has answered the held requests. */
    release: () => Promise.all(held.splice(0).map((send) => send())),
    /** Ends every connection, and lets new ones through untouched. */
    reset() {
      proxy.judge = proxy.onAnswer = () => undefined;
      for (const socket of sockets) socket.destroy();
    },
    close() {
      proxy.reset();
      server.close();
    },
  };

  const server = createServer((client) => {
    const broker = connect(brokerPort, '127.0.0.1');
    let isOrphan = false;
    for (const socket of [client, broker]) {
      sockets.add(socket.setNoDelay(true));
      socket.on('error', () => {}).on('close', () => sockets.delete(socket));
    }
    broker.on('data', (bytes) => (isOrphan ? broker.destroy() : client.write(bytes)));
    broker.on('data', (bytes) => proxy.onAnswer(bytes.length));
    broker.on('close', () => client.destroy());
    client.on('close', () => isOrphan || broker.destroy());

    let unread = Buffer.alloc(0);
    client.on('data', (bytes) => {
      unread = Buffer.concat([unread, bytes]);
      while (!client.destroyed && unread.length >= 4 && unread.length >= 4 + unread.readInt32BE(0)) {
        const request = unread.subarray(0, 4 + unread.readInt32BE(0));
        unread = unread.subarray(request.length);
        const verdict = proxy.judge(request.readInt16BE(4), request);
        if (Buffer.isBuffer(verdict)) {
          const head = Buffer.from(request.subarray(0, 8));
          head.writeInt32BE(4 + verdict.length);
          request.copy(head, 4, 8, 12);
          client.write(Buffer.concat([head, verdict]));
          continue;
        }
        isOrphan = verdict === 'mute' || verdict === 'hold';
        if (verdict === undefined || verdict === 'mute') broker.write(request);
        if (verdict === 'hold') held.push(() => Promise.all([once(broker, 'close'), broker.write(request)]));
        if (verdict !== undefined && verdict !== 'ignore') client.destroy();
      }
    });
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return proxy;
}
