import { once } from 'node:events';
import { createServer } from 'node:net';
import { messageOf, SangamError } from '@sangam/base';

export async function checkPortIsFree(host: string, port: number, flag: string): Promise<void> {
  const server = createServer((socket) => socket.destroy()).listen(port, host);
  try {
    await once(server, 'listening');
  } catch (error) {
    const taken = error instanceof Error && 'code' in error && error.code === 'EADDRINUSE';
    const why = taken ? `it is in use. Choose another with ${flag}.` : messageOf(error);
    throw new SangamError('SANGAM_UNAVAILABLE', `Cannot listen on port ${port} of ${host}: ${why}`);
  }
  await once(server.close(), 'close');
}
