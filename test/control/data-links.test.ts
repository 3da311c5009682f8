import { randomBytes } from 'node:crypto';
import { openDataEndpoint } from '@sangam/transport';
import { describe, expect, it, onTestFinished } from 'vitest';
import { available } from '../../tools/services.ts';
import { waitFor } from '../../tools/wait.ts';
import { cuttableProxy, record, selfSigned } from './network-tools.ts';

async function open(subtask, options = {}) {
  const loopback = { host: '127.0.0.1', advertiseHost: '127.0.0.1' };
  const endpoint = await openDataEndpoint({
    ...loopback,
    silenceMs: 60_000,
    secret: 's',
    parallelism: 2,
    subtask,
    ...options,
  });
  onTestFinished(() => endpoint.close());
  return endpoint;
}

const connectAll = (endpoints, addresses = endpoints.map(({ address }) => address)) =>
  Promise.all(endpoints.map((endpoint) => endpoint.connect(addresses)));

const credit = (edge) => ({ type: 'credit', edge, frames: 1 });

describe('data links', () => {
  it('carry every kind of message unchanged and in order, also those sent before anyone listens', async () => {
    const [[, toSecond], [toFirst]] = await connectAll([await open(0), await open(1)]);
    const marks = [
      { offset: 0, kind: 'watermark', value: Number.NEGATIVE_INFINITY },
      { offset: 0, kind: 'idle', value: -5 },
      { offset: 3, kind: 'barrier', value: 2 ** 40 },
      { offset: 3, kind: 'loaded', value: 0 },
      { offset: 3, kind: 'end', value: Number.POSITIVE_INFINITY },
    ];
    const frame = (records, rest = {}) => ({ type: 'frame', edge: 0, records, marks: [], shapes: [], ...rest });
    const small = [
      frame(Buffer.from('abc'), { edge: 7, marks, shapes: ['["é","😀"]', '[]'] }),
      frame(Buffer.alloc(0)),
      credit(0),
      { type: 'pace', nodes: [0, 4], watermarks: [Number.POSITIVE_INFINITY, -1] },
    ];
    const large = [...Array.from({ length: 100 }, () => randomBytes(65_536)), randomBytes(20 << 20)];
    for (const message of [...small, ...large.map((bytes) => frame(bytes))]) toSecond.send(message);
    toFirst.send(credit(9));
    toSecond.close();

    const second = record(toFirst);
    await waitFor('the link to close', () => second.closed);
    expect(second.messages.slice(0, small.length)).toEqual(small);
    const received = second.messages.slice(small.length).map(({ records }) => records);
    expect(received.map((bytes, index) => bytes.equals(large[index]))).toEqual(large.map(() => true));
  });

  it('join each slot to every other', async () => {
    const peers = await connectAll(await Promise.all([0, 1, 2].map((subtask) => open(subtask, { parallelism: 3 }))));
    const heard = peers.map((links) => links.map((link) => link && record(link)));
    for (const [from, links] of peers.entries())
      for (const [to, link] of links.entries()) link?.send(credit(10 * from + to));
    const edges = () => heard.map((row) => row.map((end) => end?.messages[0]?.edge ?? null));
    await waitFor('all messages', () => edges().flat().filter(Number.isInteger).length === 6);
    expect(edges()).toEqual([
      [null, 10, 20],
      [1, null, 21],
      [2, 12, null],
    ]);
  });

  it('refuse a slot of another attempt, and still take the right one', async () => {
    const [first, stale, second] = [await open(0), await open(1, { secret: 'old' }), await open(1)];
    await expect(stale.connect([first.address, stale.address])).rejects.toMatchObject({ code: 'SANGAM_REFUSED' });
    const [[, toSecond], [toFirst]] = await connectAll([first, second]);
    const heard = record(toFirst);
    toSecond.send(credit(1));
    expect(await waitFor('a message', () => heard.messages[0])).toEqual(credit(1));
  });

  it('break at both ends when the connection goes silent', async () => {
    const endpoints = [await open(0, { silenceMs: 3000 }), await open(1, { silenceMs: 3000 })];
    const proxies = await Promise.all(endpoints.map(({ address }) => cuttableProxy(address.port)));
    const addresses = proxies.map(({ port }) => ({ host: '127.0.0.1', port, tls: false }));
    const [[, toSecond], [toFirst]] = await connectAll(endpoints, addresses);
    const ends = [record(toSecond), record(toFirst)];
    for (const proxy of proxies) proxy.cut();
    await waitFor('both ends to notice', () => ends.every((end) => end.closed));
    expect(ends.map((end) => end.closed)).toEqual([
      expect.stringMatching(/connection/i),
      expect.stringMatching(/connection/i),
    ]);
  });

  it('name a peer that is gone, and a port range that is used up', async () => {
    const [first, second] = [await open(0), await open(1)];
    const { port } = first.address;
    await expect(open(1, { ports: { first: port, last: port } })).rejects.toThrow(
      `No data port from ${port} to ${port}`,
    );
    first.close();
    await expect(second.connect([first.address, null])).rejects.toThrow(`subtask 0 at 127.0.0.1:${port}`);
    expect((await open(0, { ports: { first: port, last: port } })).address.port).toBe(port);
  });

  it.skipIf(!available('openssl'))("use TLS, and trust only the cluster's authority", async () => {
    const tls = selfSigned('DNS:workers.example');
    const first = await open(0, { tls });
    const stranger = await open(1, { tls: selfSigned('DNS:workers.example') });
    await expect(stranger.connect([first.address, null])).rejects.toThrow(/certificate/);
    const [[, toSecond], [toFirst]] = await connectAll([first, await open(1, { tls })]);
    const heard = record(toFirst);
    toSecond.send(credit(1));
    expect(await waitFor('a message', () => heard.messages[0])).toEqual(credit(1));
  });
});
