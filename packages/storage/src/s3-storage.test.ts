import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { afterAll, beforeAll, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { s3Environment, startS3 } from '../../../tools/s3.ts';
import { available } from '../../../tools/services.ts';
import { storageContract } from '../test-support/storage-contract.ts';
import { openStorage } from './open-storage.ts';
import { S3Bucket } from './s3-bucket.ts';
import { S3Storage } from './s3-storage.ts';

describe.skipIf(!available('python'))('storage on S3', () => {
  let s3;
  let prefixes = 0;
  const useEndpoint = (port) => {
    for (const [name, value] of Object.entries(s3Environment(`http://127.0.0.1:${port}`))) vi.stubEnv(name, value);
  };
  beforeAll(async () => {
    s3 = await startS3();
  });
  beforeEach(() => useEndpoint(s3.port));
  afterAll(() => s3?.close());

  /** A storage whose requests pass through `meddle`, which may hand them on to the real server with `forward`. */
  async function behindProxy(meddle, stallMs?) {
    const proxy = createServer((incoming, response) => {
      const forward = (onAnswer = (answer) => answer.pipe(response.writeHead(answer.statusCode, answer.headers))) => {
        const { method, url: path, headers } = incoming;
        incoming.pipe(request({ host: '127.0.0.1', port: s3.port, method, path, headers }, onAnswer));
      };
      meddle({ incoming, response, forward });
    }).listen(0, '127.0.0.1');
    await once(proxy, 'listening');
    onTestFinished(() => proxy.close().closeAllConnections());
    useEndpoint(proxy.address().port);
    return new S3Storage(await S3Bucket.open(s3.bucket, stallMs), `${prefixes++}/`);
  }

  describe('the contract', () => storageContract(() => openStorage(`${s3.location}/contract/${prefixes++}/`)));

  it('writes plain objects, passes over folder markers, and opens again from its location', async () => {
    const part = (await openStorage(s3.location)).within('plain/job');
    await part.put('file', Buffer.from('x'));
    await s3.client.putObject({ Bucket: s3.bucket, Key: 'plain/job/folder/', Body: Buffer.alloc(0) });
    const { Body } = await s3.client.getObject({ Bucket: s3.bucket, Key: 'plain/job/file' });
    expect(await Body.transformToString()).toBe('x');
    expect(await (await openStorage(part.location)).list('')).toEqual(['file']);
  });

  it('follows a listing over several pages', async () => {
    let pages = 0;
    const storage = await behindProxy(({ incoming, forward }) => {
      if (incoming.url.includes('list-type')) {
        incoming.url += '&max-keys=2';
        pages++;
      }
      forward();
    });
    for (const path of 'abcde') await storage.put(path, Buffer.from(path));
    expect(await storage.list('')).toEqual([...'abcde']);
    expect(pages).toBe(3);
  });

  it('names a missing bucket instead of taking its files for absent', async () => {
    await expect((await openStorage('s3://no-such-bucket/x')).get('file')).rejects.toMatchObject({
      code: 'SANGAM_UNAVAILABLE',
      message: expect.stringContaining('Create the bucket no-such-bucket'),
    });
  });

  it('tries again after a passing error, but not after a refusal', async () => {
    const statuses = [503, 409, undefined, 403];
    const storage = await behindProxy(({ response, forward }) => {
      const status = statuses.shift();
      if (status === undefined) forward();
      else response.writeHead(status).end('<Error><Code>Injected</Code></Error>');
    });
    await storage.put('file', Buffer.from('x'));
    await expect(storage.get('file')).rejects.toThrow('AWS_ACCESS_KEY_ID');
    expect(String(await storage.get('file'))).toBe('x');
  });

  const refuse =
    (status, code) =>
    ({ response }) =>
      response.writeHead(status).end(`<Error><Code>${code}</Code></Error>`);

  it('rides out a run of passing errors of every kind, on every kind of request', async () => {
    const faults = [
      refuse(400, 'RequestTimeout'),
      refuse(503, 'SlowDown'),
      ({ response }) => response.socket.resetAndDestroy(),
      ({ response }) => response.writeHead(502).end('<html><hr>Bad gateway'),
    ];
    let due = [];
    const storage = await behindProxy((exchange) => (due.shift() ?? (({ forward }) => forward()))(exchange));
    await storage.create('first', Buffer.from(''));
    const through = (faulty, request) => {
      due = [...faulty];
      return request().finally(() => expect(due).toEqual([]));
    };
    expect(await through(faults, () => storage.create('file', Buffer.from('x')))).toBe(true);
    await through([refuse(400, 'IncompleteBody')], () => storage.put('file', Buffer.from('whole')));
    const cutShort = ({ response }) =>
      response.writeHead(200, { 'content-length': 5 }).write('wh', () => response.destroy());
    expect(String(await through([cutShort], () => storage.get('file')))).toBe('whole');
    await through([refuse(500, 'InternalError')], () => storage.delete(['first']));
    expect(await through([refuse(429, 'TooManyRequests')], () => storage.list(''))).toEqual(['file']);
  });

  it('gives up on an error that does not pass after all', async () => {
    const storage = await behindProxy(refuse(503, 'SlowDown'), 500);
    await expect(storage.list('')).rejects.toMatchObject({ code: 'SANGAM_UNAVAILABLE' });
  });

  it('knows a create that had won though it was answered with an error, also if the look at it fails', async () => {
    const spoiled = new Set(['PUT', 'HEAD']);
    const storage = await behindProxy((exchange) => {
      const { url, method } = exchange.incoming;
      const isSpoiled = url.includes('/epoch') && spoiled.delete(method);
      exchange.forward(isSpoiled ? () => refuse(503, 'ServiceUnavailable')(exchange) : undefined);
    });
    expect(await storage.create('epoch', Buffer.from('x'))).toBe(true);
    expect(spoiled.size).toBe(0);
  });

  it.each([
    ['before it answers', () => {}],
    ['in the middle of a body', ({ response }) => response.writeHead(200, { 'content-length': 9 }).write('half')],
  ])('gives up on a server that stalls %s', async (_, stall) => {
    await expect((await behindProxy(stall, 100)).get('file')).rejects.toMatchObject({
      code: 'SANGAM_UNAVAILABLE',
      message: expect.stringMatching(/Cannot read s3:\/\/sangam-test\/\d+\/file \(no answer for 100 ms\)/),
    });
  });

  it('knows whether a create whose answer was lost had won', async () => {
    let isAnswerLost = false;
    const storage = await behindProxy(({ incoming, response, forward }) => {
      if (!incoming.url.includes('/epoch') || incoming.method !== 'PUT') return forward();
      isAnswerLost = !isAnswerLost;
      forward(isAnswerLost ? () => response.destroy() : undefined);
    });
    expect(await storage.create('epoch', Buffer.from('same'))).toBe(true);
    expect(await storage.create('epoch', Buffer.from('same'))).toBe(false);
  });

  it('refuses a server that ignores conditional writes, before it overwrites anything', async () => {
    const storage = await behindProxy(({ incoming, forward }) => {
      delete incoming.headers['if-none-match'];
      forward();
    });
    await storage.put('epoch', Buffer.from('first'));
    await expect(storage.create('epoch', Buffer.from('second'))).rejects.toThrow('ignores conditional writes');
    expect(String(await storage.get('epoch'))).toBe('first');
  });
});
