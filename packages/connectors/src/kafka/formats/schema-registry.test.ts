import { systemClock } from '@sangam/base';
import { avroFormat, jsonSchemaFormat, protobufFormat, secret } from 'sangam';
import { afterAll, afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { z } from 'zod';
import { selfSignedCertificate } from '../../../../../tools/certificate.ts';
import { available } from '../../../../../tools/services.ts';
import { decode, encode, readerOf, reasonFor } from '../../../test-support/message-formats.ts';
import { startRegistry } from '../../../test-support/schema-registry.ts';
import { frameOf } from './framing.ts';

const registry = await startRegistry();
afterAll(registry.close);
afterEach(() => {
  registry.intercept = undefined;
});
const avro = (more) => ({ format: avroFormat({ registry: `${registry.url}/`, ...more }) });
const messageOf = (id) => [...frameOf(id), 14];
const seven = messageOf(registry.add('int', '"int"'));
const failure = (code, text) => ({ code, message: expect.stringMatching(text) });
/** Each look at it finds that more time has passed. */
const hurried = (stepMs, nowMs = 0) => ({ clock: { ...systemClock, elapsedMs: () => (nowMs += stepMs) } });

describe.each([avroFormat, jsonSchemaFormat, protobufFormat])('%o', (formatOf) => {
  const options = { format: formatOf({ registry: registry.url }) };

  it.each([
    ['00ff01020304', 'zero byte and a schema id'],
    ['007fffffff00', 'the registry does not have it'],
    ['0000', 'zero byte'],
    ['', 'zero byte'],
  ])('makes a bad record of the bytes %s', async (hex, reason) => {
    expect(await reasonFor(decode(options, Buffer.from(hex, 'hex')))).toContain(reason);
  });

  it.each([
    [401, {}, 'SANGAM_CONNECTOR'],
    [404, { error_code: 404 }, 'SANGAM_CONNECTOR'],
    [200, 'a login page', 'SANGAM_CONNECTOR'],
    [503, {}, 'SANGAM_UNAVAILABLE'],
  ])('never takes the answer %d %j for a bad record', async (status, body, code) => {
    registry.intercept = () => [status, body];
    const { read } = await readerOf(options, hurried(20_000));
    await expect(read(seven)).rejects.toMatchObject({ code });
  });
});

describe('a schema registry', () => {
  it('is waited for through an outage, and asked once for each schema', async () => {
    let failuresLeft = 2;
    registry.intercept = () => (failuresLeft-- > 0 ? [503, {}] : undefined);
    registry.requests.length = 0;
    const { read } = await readerOf(avro());
    expect([...(await Promise.all([read(seven), read(seven)])), await read(seven)]).toEqual([7, 7, 7]);
    expect(registry.requests).toHaveLength(3);
  });

  it('is an outage when it hangs up', async () => {
    registry.intercept = (request) => void request.socket.destroy();
    const { read } = await readerOf(avro(), hurried(20_000));
    await expect(read(seven)).rejects.toMatchObject({ code: 'SANGAM_UNAVAILABLE' });
  });

  it('is asked again for an id that it did not have', async () => {
    const { read } = await readerOf(avro(), hurried(5000));
    registry.intercept = () => [404, { error_code: 40403 }];
    expect(await reasonFor(read(seven))).toContain('does not have it');
    registry.intercept = undefined;
    expect(await read(seven)).toBe(7);
  });

  it("names the format for another type's schema, and fails for one that cannot be loaded", async () => {
    const other = messageOf(registry.add('other', '', { schemaType: 'PROTOBUF' }));
    expect(await reasonFor(decode(avro(), other))).toContain('needs protobufFormat');
    await expect(encode(avro({ subject: 'other' }), 1)).rejects.toThrow('needs protobufFormat');
    await expect(encode(avro({ subject: 'none' }), 1)).rejects.toThrow('needs a schema for none');
    const unknown = messageOf(registry.add('unknown', '"Nope"'));
    await expect(decode(avro(), unknown)).rejects.toMatchObject(failure('SANGAM_CONNECTOR', /cannot load.*Nope/));
    await expect(encode(avro({ schema: '"Nope"', subject: 'never' }), 1)).rejects.toThrow('cannot load');
    expect(registry.latest('never')).toBeUndefined();
  });

  it.each([
    [{ username: 'app', password: secret('REGISTRY_SECRET') }, `Basic ${btoa('app:sesame')}`],
    [{ token: secret('REGISTRY_SECRET') }, 'Bearer sesame'],
    [{ token: async () => ({ value: 'sesame\n' }) }, 'Bearer sesame'],
  ])('takes the auth %j, and headers', async (auth, expected) => {
    vi.stubEnv('REGISTRY_SECRET', 'sesame');
    registry.intercept = ({ headers }) =>
      headers.authorization === expected && headers['target-sr-cluster'] === 'lsrc-1' ? undefined : [401, {}];
    expect(await decode(avro({ auth, headers: { 'target-sr-cluster': 'lsrc-1' } }), seven)).toBe(7);
    await expect(decode(avro(), seven)).rejects.toThrow('Check the auth option');
  });

  it('waits for a token function that fails, and refuses one that gives no token', async () => {
    const token = vi.fn().mockRejectedValueOnce(new Error('down')).mockResolvedValue({ value: 'a' });
    expect(await decode(avro({ auth: { token } }), seven)).toBe(7);
    await expect(decode(avro({ auth: { token: async () => 'a' } }), seven)).rejects.toThrow('must give { value }');
  });

  it('is followed to another address, which is not given the credentials', async () => {
    const moved = await startRegistry();
    onTestFinished(moved.close);
    moved.intercept = ({ url }) => [307, {}, { location: `${registry.url}${url}` }];
    registry.intercept = ({ headers }) => headers.authorization && [400, {}];
    expect(await decode(avro({ registry: moved.url, auth: { token: 'a' } }), seven)).toBe(7);
  });

  it.each([
    [403, { error_code: 40301 }],
    [422, { error_code: 42205 }],
  ])('is asked for the id of a schema when it answers %d to registering', async (status, body) => {
    registry.intercept = ({ method, url }) =>
      method === 'POST' && url.endsWith('/versions') ? [status, body] : undefined;
    expect([...(await encode(avro({ schema: '"int"', subject: 'int' }), 7))]).toEqual(seven);
    await expect(encode(avro({ schema: '"long"', subject: 'int' }), 7)).rejects.toThrow(
      /not let.*leave the schema out/,
    );
    expect([...(await encode(avro({ subject: 'int' }), 7))]).toEqual(seven);
  });

  it('is never asked to register with register: false', async () => {
    expect([...(await encode(avro({ schema: '"int"', subject: 'int', register: false }), 7))]).toEqual(seven);
    await expect(encode(avro({ schema: '"long"', subject: 'int', register: false }), 7)).rejects.toThrow('is false');
    expect(registry.latest('int').version).toBe(1);
  });

  it.skipIf(!available('openssl'))('may have its own authority, and ask for a client certificate', async () => {
    const { cert, key } = selfSignedCertificate();
    const secure = await startRegistry({ cert, key, ca: cert, requestCert: true });
    onTestFinished(secure.close);
    const read = (ssl) => decode(avro({ registry: secure.url, ssl }), messageOf(secure.add('int', '"int"')));
    expect(await read({ ca: cert, cert, key })).toBe(7);
    await expect(read(undefined)).rejects.toMatchObject(failure('SANGAM_CONNECTOR', /not accepted.*ssl.ca/));
    await expect(read({ ca: cert })).rejects.toMatchObject(failure('SANGAM_CONNECTOR', /certificate required/));
    await expect(read({ ca: cert, cert, key, servername: 'other' })).rejects.toThrow('not accepted');
    await expect(read({ ca: cert, cert, key: 'garbage' })).rejects.toMatchObject(failure('SANGAM_CONNECTOR', /ssl/));
  });

  it.each([
    [{ ssl: {} }, 'https'],
    [{ auth: { token: 1 } }, 'token must be'],
    [{ auth: { token: 'a', username: 'b' } }, 'no option "username"'],
    [{ headers: { 'a b': 'c' } }, 'headers must be'],
    [{ references: [{ name: 'a', subject: 'b', version: 1 }] }, 'a schema of your own'],
    [{ unions: 'wrapped' }, 'unions must be'],
    [{ schema: z.object({}) }, 'A zod schema goes in'],
  ])('refuses the options %#', (options, message) => expect(() => avro(options)).toThrow(message));
});
