import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { fromSocket } from 'sangam';
import { expect, it, onTestFinished } from 'vitest';
import { driverContext, readSource } from '../../test-support/drivers.ts';
import { builtInConnectors } from '../registry.ts';

async function connected() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const source = fromSocket({ host: '127.0.0.1', port: (server.address() as AddressInfo).port });
  const driver = await builtInConnectors.source(source, driverContext().context);
  const [split] = await driver.discover('first-start', []);
  const reader = driver.open(split);
  const [first, [peer]] = await Promise.all([reader.next(), once(server, 'connection')]);
  onTestFinished(() => driver.close());
  const lines = async (): Promise<unknown[] | null> => {
    const batch = await reader.next();
    if (batch?.count === 0) return lines();
    return batch && Array.from({ length: batch.count }, (_, index) => batch.read(index));
  };
  return { server, source, first, peer: peer as Socket, lines, split };
}

it('gives each line as soon as it is whole, and ends with the peer', async () => {
  const { server, first, peer, lines } = await connected();
  server.close();
  expect(first).toMatchObject({ count: 0, caughtUp: true });
  peer.write(Buffer.from('one\rtwo is a long line \xc3', 'latin1'));
  expect(await lines()).toEqual(['one']);
  peer.write(Buffer.from('\xa9\r', 'latin1'));
  expect(await lines()).toEqual(['two is a long line é']);
  peer.end('\nthree');
  expect([await lines(), await lines()]).toEqual([['three'], null]);
});

it('asks for a restart when a connection breaks, but fails for good if there never was one', async () => {
  const { server, source, first, peer, lines, split } = await connected();
  peer.resetAndDestroy();
  await once(server.close(), 'close');
  await expect(lines()).rejects.toMatchObject({ code: 'SANGAM_UNAVAILABLE' });
  await expect(readSource(source, {}, [{ ...split, position: first?.position ?? null }])).rejects.toMatchObject({
    code: 'SANGAM_UNAVAILABLE',
  });
  await expect(readSource(source)).rejects.toMatchObject({
    code: 'SANGAM_CONNECTOR',
    message: expect.stringMatching(/ECONNREFUSED.*nc -lk/),
  });
});
