import { once } from 'node:events';
import { createServer } from 'node:net';

/**
 * A port that nothing listens on. It lies below the range from which the system hands ports to outgoing connections,
 * since one of those could take it while a server starts or is stopped.
 */
export async function freePort(): Promise<number> {
  for (let tries = 0; tries < 100; tries++) {
    const port = 12_000 + Math.floor(Math.random() * 20_000);
    const server = createServer().listen(port, '127.0.0.1');
    const isFree = await once(server, 'listening').then(
      () => true,
      () => false,
    );
    await new Promise((resolve) => server.close(resolve));
    if (isFree) return port;
  }
  throw new Error('No free port was found.');
}
