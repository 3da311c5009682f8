import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { silentLogger, systemClock } from '@sangam/base';
import avro from 'avsc';
import fc from 'fast-check';
import protobuf from 'protobufjs';
import { avroFormat, fromKafka, protobufFormat, secret, toKafka } from 'sangam';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { z } from 'zod';
import { avroReader } from './avro-reader.ts';
import { parseAvroSchemas } from './avro-types.ts';
import { decoderOf } from './decoders.ts';
import { encoderOf } from './encoders.ts';
import { frameOf } from './framing.ts';

const context = { clock: systemClock, log: silentLogger, signal: new AbortController().signal };
const place = { brokers: 'unused', topic: 'orders' };

async function decode(options, message) {
  const { format, csv, fields } = fromKafka({ ...place, ...options });
  const decoder = await decoderOf(format, { csv, fields }, context);
  const bytes = Buffer.from(message);
  await decoder.prepare?.([bytes]);
  return decoder.decode(Buffer.concat([Buffer.from('<'), bytes, Buffer.from('>')]), 1, bytes.length + 1);
}

const encode = async (options, record) => (await encoderOf(toKafka({ ...place, ...options }), context))(record);

describe('plain formats', () => {
  it('keeps integers beyond 2^53 in JSON, and reads dates by the schema', async () => {
    const json = '{"id":9007199254740993}';
    expect(await encode({}, await decode({}, `\ufeff${json}`))).toBe(json);
    const schema = z.object({ at: z.date() });
    expect(await decode({ schema }, '{"at":"2021-03-26 12:09:00"}')).toEqual({ at: new Date('2021-03-26T12:09Z') });
  });

  it('reads text only if it is UTF-8, and bytes as they are', async () => {
    expect(await decode({ format: 'text' }, 'é\ufffd')).toBe('é\ufffd');
    await expect(decode({ format: 'text' }, [0xe9])).rejects.toThrow('not valid UTF-8');
    expect(await decode({ format: 'bytes' }, [0xe9])).toStrictEqual(new Uint8Array([0xe9]));
    expect(await encode({ format: 'text' }, null)).toBeNull();
    await expect(encode({ format: 'text' }, {})).rejects.toThrow(/takes strings.*an object/);
  });

  it("reads CSV by the schema's fields, and guards formulas when it writes", async () => {
    const schema = z.object({ name: z.string(), total: z.number() });
    expect(await decode({ format: 'csv', schema }, '"a,b",1.5\n')).toEqual({ name: 'a,b', total: 1.5 });
    const csv = { format: 'csv', columns: ['name', 'total'] };
    expect(await encode(csv, { name: '=1+1', total: -2 })).toBe("'=1+1,-2");
    expect(await encode({ ...csv, escapeFormulas: false }, { name: '=1+1', total: -2 })).toBe('=1+1,-2');
  });

  it("takes a user's codec, which must be synchronous", async () => {
    const format = { decode: (bytes) => bytes.readUInt8(), encode: (n) => Uint8Array.of(n) };
    expect(await decode({ format }, await encode({ format }, 7))).toBe(7);
    await expect(decode({ format: { decode: async () => 1 } }, '')).rejects.toThrow('synchronous');
    await expect(encode({ format: { encode: async () => '' } }, 1)).rejects.toThrow('a promise');
  });
});

describe('Protobuf', () => {
  const proto = `syntax = "proto3"; package shop;
    enum State { OPEN = 0; PAID = 1; }
    message Order { int64 order_id = 1; State state = 2; repeated string tags = 3; map<string, uint32> counts = 4;
                    bytes blob = 5; Order parent = 6; }`;
  const type = protobuf.parse(proto).root.lookupType('shop.Order');
  const format = protobufFormat({ proto, type: 'shop.Order' });
  const blank = { orderId: 0, state: 'OPEN', tags: [], counts: {}, blob: new Uint8Array(), parent: null };

  it('round-trips, from the text of a file or from a loaded type', async () => {
    const parent = { ...blank, orderId: -5 };
    const order = {
      orderId: 9007199254740993n,
      state: 'PAID',
      tags: ['a'],
      counts: { b: 2 },
      blob: Uint8Array.of(1),
      parent,
    };
    expect(await decode({ format: protobufFormat(type) }, await encode({ format }, order))).toEqual(order);
  });

  it("skips Confluent's framing, and knows the well-known types", async () => {
    const framed = Buffer.concat([frameOf(7), Buffer.of(0), type.encode({ orderId: 3 }).finish()]);
    expect(await decode({ format }, framed)).toEqual({ ...blank, orderId: 3 });
    const stamped =
      'syntax = "proto3"; import "google/protobuf/timestamp.proto"; message M { google.protobuf.Timestamp at = 1; }';
    const options = { format: protobufFormat({ proto: stamped, type: 'M' }) };
    expect(await decode(options, await encode(options, { at: { seconds: 1 } }))).toEqual({
      at: { seconds: 1, nanos: 0 },
    });
  });

  it.each([{ extra: 1 }, { orderId: 'x' }, { orderId: 1.5 }, { state: 'LOST' }, { tags: 'a' }, { counts: { a: -1 } }])(
    'refuses to write %j, which protobufjs would change in silence',
    (record) => expect(encode({ format }, { parent: record })).rejects.toThrow(Object.keys(record)[0]),
  );

  it('gives the reason for garbage and for a type that is not there', async () => {
    await expect(decode({ format }, 'garbage')).rejects.toThrow('not a valid Order');
    await expect(decode({ format: protobufFormat({ proto, type: 'Nope' }) }, '')).rejects.toThrow(/cannot load.*Nope/);
  });
});

describe('Avro', () => {
  const record = (name, fields) => ({
    type: 'record',
    name,
    fields: Object.entries(fields).map(([name, type]) => ({ name, type })),
  });
  const money = record('Money', { amount: { type: 'bytes', logicalType: 'decimal', precision: 9, scale: 2 } });
  const subjects = new Map([
    ['money', { id: 1, schema: JSON.stringify(money) }],
    [
      'priced',
      {
        id: 2,
        schema: JSON.stringify(record('Priced', { price: 'Money' })),
        references: [{ subject: 'money', version: 1 }],
      },
    ],
    ['other', { id: 3, schema: '', schemaType: 'PROTOBUF' }],
  ]);
  let failuresLeft = 0;
  const server = createServer(async (request, response) => {
    const [, kind, name, id] = request.url.split('/');
    const answer = (status, body) => response.writeHead(status).end(JSON.stringify(body));
    if (request.headers.authorization !== `Basic ${btoa('app:sesame')}`) return answer(401, {});
    if (failuresLeft-- > 0) return answer(503, {});
    if (request.method === 'POST') subjects.set(name, { id: subjects.size + 1, ...JSON.parse(await text(request)) });
    const entry =
      kind === 'schemas' ? [...subjects.values()].find((known) => known.id === Number(id)) : subjects.get(name);
    return entry ? answer(200, entry) : answer(404, { error_code: 40403 });
  });
  const options = (more = {}) => {
    const auth = { username: 'app', password: secret('REGISTRY_TEST_PASSWORD') };
    return { format: avroFormat({ registry: `http://127.0.0.1:${server.address().port}/`, auth, ...more }) };
  };
  beforeAll(async () => {
    vi.stubEnv('REGISTRY_TEST_PASSWORD', 'sesame');
    await once(server.listen(0, '127.0.0.1'), 'listening');
  });
  afterAll(() => void server.close());

  it('registers a schema, frames messages with its id, and reads them back through an outage', async () => {
    const at = { type: 'long', logicalType: 'timestamp-millis' };
    const schema = record('Order', { id: 'long', parent: ['null', { type: 'long' }], at, blob: 'bytes' });
    const order = { id: -9007199254740993n, parent: 2 ** 53 - 1, at: new Date(5), blob: Uint8Array.of(1) };
    const message = await encode(options({ schema }), order);
    expect(message.subarray(0, 5)).toEqual(frameOf(subjects.get('orders-value').id));
    failuresLeft = 2;
    expect(await decode(options(), message)).toStrictEqual({ ...order, at: 5 });
    await expect(encode(options(), { ...order, id: 'x' })).rejects.toThrow('id is "x"');
    await expect(encode(options(), { ...order, more: 1 })).rejects.toThrow("no field 'more'");
  });

  it.each(['-0.05', '1.28', '1234567.00', '0.00'])('follows references, and keeps the decimal %s', async (amount) => {
    const message = await encode(options({ subject: 'priced' }), { price: { amount } });
    expect(await decode(options(), message)).toEqual({ price: { amount } });
  });

  it('makes a bad record of what is wrong with a message, and an error of what is wrong with the registry', async () => {
    await expect(decode(options(), '{}')).rejects.toThrow('zero byte');
    await expect(decode(options(), frameOf(99))).rejects.toThrow('schema 99, but the registry does not have it');
    await expect(decode(options(), frameOf(3))).rejects.toThrow('PROTOBUF');
    await expect(decode(options({ auth: undefined }), frameOf(1))).rejects.toMatchObject({ code: 'SANGAM_CONNECTOR' });
    await expect(encode(options({ subject: 'none' }), {})).rejects.toThrow('needs a schema for none');
  });

  const everything = record('All', {
    flag: 'boolean',
    small: 'int',
    large: 'long',
    ratio: 'double',
    rough: 'float',
    name: 'string',
    kind: { type: 'enum', name: 'Kind', symbols: ['A', 'B'] },
    hash: { type: 'fixed', name: 'Hash', size: 2 },
    nothings: { type: 'array', items: 'null' },
    counts: { type: 'map', values: ['null', 'int', 'string'] },
    next: ['null', 'All'],
  });
  const read = avroReader(parseAvroSchemas([JSON.stringify(everything)]));
  const reference = avro.Type.forSchema(everything);
  const { all } = fc.letrec((tie) => ({
    all: fc.record({
      flag: fc.boolean(),
      small: fc.integer(),
      large: fc.integer({ min: -(2 ** 51), max: 2 ** 51 }),
      ratio: fc.double(),
      rough: fc.float(),
      name: fc.string({ unit: 'grapheme' }),
      kind: fc.constantFrom('A', 'B'),
      hash: fc.uint8Array({ minLength: 2, maxLength: 2 }),
      nothings: fc.array(fc.constant(null)),
      counts: fc.dictionary(fc.string(), fc.oneof(fc.constant(null), fc.integer(), fc.string())),
      next: fc.option(tie('all'), { maxDepth: 2 }),
    }),
  }));
  const forAvsc = (value) => value && { ...value, hash: Buffer.from(value.hash), next: forAvsc(value.next) };

  it('reads what avsc writes', () => {
    const readsBack = (value) => void expect(read(reference.toBuffer(forAvsc(value)))).toEqual(value);
    fc.assert(fc.property(all, readsBack), { seed: 6, numRuns: 300 });
  });

  it('gives a value or a reason for any damage', () => {
    fc.assert(
      fc.property(all, fc.nat(), fc.uint8Array({ minLength: 1, maxLength: 8 }), (value, at, damage) => {
        const bytes = reference.toBuffer(forAvsc(value));
        Buffer.from(damage).copy(bytes, at % bytes.length);
        try {
          return typeof read(bytes).flag === 'boolean';
        } catch (error) {
          return /^(it|bytes) /.test(error.message);
        }
      }),
      { seed: 6, numRuns: 1500 },
    );
  });

  it('refuses an endless array and endless nesting at once', () => {
    const readerOf = (schema) => avroReader(parseAvroSchemas([JSON.stringify(schema)]));
    expect(() => readerOf({ type: 'array', items: 'null' })(Buffer.from('feffffffff0f00', 'hex'))).toThrow(
      'more items',
    );
    expect(() => readerOf(record('Loop', { next: ['null', 'Loop'] }))(Buffer.alloc(500, 2))).toThrow('nested deeper');
  });
});
