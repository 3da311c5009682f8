import protobuf from 'protobufjs';
import { protobufFormat } from 'sangam';
import { afterAll, describe, expect, it } from 'vitest';
import { z } from 'zod';
import { decode, encode, readerOf, reasonFor } from '../../../test-support/message-formats.ts';
import { kafkajsClient, PAYMENTS_PROTO, paymentsClient } from '../../../test-support/registry-clients.ts';
import { startRegistry } from '../../../test-support/schema-registry.ts';
import { timestampReader } from '../../time/timestamp-reader.ts';
import { frameOf } from './framing.ts';

const registry = await startRegistry();
afterAll(registry.close);
const confluent = paymentsClient(registry, 'payments-value');
const through = (more) => ({ format: protobufFormat({ registry: registry.url, ...more }) });

describe('Protobuf without a registry', () => {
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

  it.each([
    { extra: 1 },
    { orderId: 'x' },
    { orderId: 1.5 },
    { state: 'LOST' },
    { tags: 'a' },
    { counts: { a: -1 } },
    { parent: new Date(0) },
  ])('refuses to write %j, which protobufjs would change in silence', (record) =>
    expect(encode({ format }, { parent: record })).rejects.toThrow(Object.keys(record)[0]),
  );

  it('gives the reason for garbage and for a type that is not there', async () => {
    await expect(decode({ format }, 'garbage')).rejects.toThrow('not a valid Order');
    await expect(decode({ format: protobufFormat({ proto, type: 'Nope' }) }, '')).rejects.toThrow(/cannot load.*Nope/);
  });
});

describe.each([
  ['its own file', (proto, type) => ({ format: protobufFormat({ proto, type }) })],
  ['a loaded type', (proto, type) => ({ format: protobufFormat(protobuf.parse(proto).root.lookupType(type)) })],
  ['the registry', (_, type) => through({ type })],
  ['the registry and its own file', (proto, type) => through({ proto, type })],
])('framed Protobuf, read by %s', (how, optionsOf) => {
  const payments = PAYMENTS_PROTO.replace(/import .*|google.*?;/g, '');

  it('reads the kafkajs client, which writes no indexes, whatever field comes first', async () => {
    const proto = 'syntax = "proto3"; message M { int32 n = 1; string id = 2; fixed32 f = 3; string far = 40; }';
    const client = kafkajsClient(registry.url);
    const { id } = await client.register({ type: 'PROTOBUF', schema: proto }, { subject: 'bare' });
    const { read } = await readerOf(optionsOf(proto, 'M'));
    for (const record of [{ id: 'A001' }, { n: 0, id: 'A002' }, { f: 7 }, { far: 'x' }, {}]) {
      expect(await read(await client.encode(id, record))).toEqual({ n: 0, id: '', f: 0, far: '', ...record });
    }
  });

  it.each(['Paid', 'Refunded', 'Refunded.Note'])("takes only %s from Confluent's client", async (wanted) => {
    const { read } = await readerOf(optionsOf(payments, `shop.${wanted}`));
    for (const written of ['Paid', 'Refunded', 'Refunded.Note']) {
      const reading = read(await confluent.write(written, { id: 'A001' }));
      if (written === wanted) expect(await reading).toMatchObject({ id: 'A001' });
      else expect(await reasonFor(reading)).toContain(`says shop.${written}, and not shop.${wanted}`);
    }
  });

  it.each(['020e', '01', '0201', '04', '00ff'])('makes a bad record of the payload %s', async (hex) => {
    const message = Buffer.concat([frameOf(confluent.schemaId), Buffer.from(hex, 'hex')]);
    expect(await reasonFor(decode(optionsOf(payments, 'Paid'), message))).toMatch(/^(its?|schema) /);
  });

  it('tells four indexes from a first field', async () => {
    const proto = 'syntax = "proto3"; message A { message B { message C { message D { int32 n = 1; } } } }';
    const message = await encode(through({ proto, type: 'D', subject: how }), { n: 5 });
    expect(message.subarray(5).toString('hex')).toBe('08000000000805');
    expect(await decode(optionsOf(proto, 'A.B.C.D'), message)).toEqual({ n: 5 });
    expect(await decode(optionsOf(proto, 'A.B.C.D'), [...message.subarray(0, 5), 8, 5])).toEqual({ n: 5 });
  });
});

describe('Protobuf with a registry', () => {
  it("goes by the writer's file where the job's has another order, and warns where it cannot", async () => {
    const own = { proto: 'syntax = "proto3"; package shop; message Refunded { string id = 1; }', type: 'Refunded' };
    const refund = await confluent.write('Refunded', { id: 'a' });
    expect(await decode(through(own), refund)).toEqual({ id: 'a' });
    expect(await reasonFor(decode(through(own), await confluent.write('Paid', {})))).toContain('says shop.Paid');
    const { read, warnings } = await readerOf({ format: protobufFormat(own) });
    expect([await read(refund), await read(refund)]).toEqual([{ id: 'a' }, { id: 'a' }]);
    expect(warnings).toEqual([expect.stringContaining('unchecked')]);
  });

  it('reads each message as its own type when none is named, and warns of a mix', async () => {
    const { read, warnings } = await readerOf(through());
    expect(await read(await confluent.write('Refunded', { id: 'a' }))).toEqual({ id: 'a' });
    expect(warnings).toEqual([]);
    expect(await read(await confluent.write('Paid', { id: 'b' }))).toEqual({ id: 'b', at: null });
    expect(warnings).toEqual([expect.stringContaining('Refunded and of Paid')]);
  });

  it.each(['Paid', 'Refunded', 'Refunded.Note'])("writes %s byte for byte as Confluent's client does", async (type) => {
    for (const proto of [PAYMENTS_PROTO, undefined]) {
      const message = await encode(through({ proto, type, subject: 'payments-value' }), { id: 'a' });
      expect(message).toEqual(await confluent.write(type, { id: 'a' }));
      expect(await confluent.read(message)).toMatchObject({ $typeName: `shop.${type}`, id: 'a' });
    }
  });

  it.each(['2024-05-01T10:00:00.123Z', '1969-12-31T23:59:59.750Z'])('takes the Timestamp %s as a time', async (iso) => {
    const at = new Date(iso);
    const message = await encode(through({ subject: 'payments-value' }), { id: 'a', at });
    const { seconds, nanos } = (await confluent.read(message)).at;
    expect([Number(seconds) * 1000 + nanos / 1e6, nanos > 0]).toEqual([at.getTime(), true]);
    const eventTime = timestampReader({ unit: 's', format: null, timeZone: 'Asia/Tokyo' });
    expect(eventTime((await decode(through(), message)).at)).toBe(at.getTime());
    expect(await decode({ ...through(), schema: z.object({ at: z.date() }) }, message)).toEqual({ id: 'a', at });
  });

  it('makes dates of Timestamps within lists and unions', async () => {
    const proto = `syntax = "proto3"; import "google/protobuf/timestamp.proto";
      message Trip { message Stop { google.protobuf.Timestamp at = 1; } repeated Stop stops = 1; }`;
    const options = through({ proto, type: 'Trip', subject: 'trips' });
    const Trip = z.object({ stops: z.array(z.object({ at: z.date() })) });
    const trip = { stops: [{ at: new Date(1500) }] };
    for (const schema of [Trip, z.union([z.object({ other: z.string() }), Trip])]) {
      expect(await decode({ ...options, schema }, await encode(options, trip))).toEqual(trip);
    }
  });

  it('follows references and built-in imports, and is read by the kafkajs client', async () => {
    const header = 'syntax = "proto3"; package shop;';
    registry.add('price', `${header} message Price { int32 cents = 1; }`, { schemaType: 'PROTOBUF' });
    const proto = `${header} import "price.proto"; import "confluent/meta.proto"; message Line { Price price = 1; }`;
    const references = [{ name: 'price.proto', subject: 'price', version: 1 }];
    const line = { price: { cents: 5 } };
    const message = await encode(through({ proto, type: 'Line', references, subject: 'line' }), line);
    expect(registry.latest('line')).toMatchObject({ schemaType: 'PROTOBUF', references });
    expect(await decode(through(), message)).toEqual(line);
    expect(await kafkajsClient(registry.url).decode(message)).toMatchObject(line);
    await expect(encode(through({ proto, type: 'Line' }), line)).rejects.toThrow(/price.proto.*references/);
    await expect(encode(through({ proto, type: 'Price', references }), {})).rejects.toThrow('an imported one');

    const dated = `${header} import "google/type/date.proto"; message Due { google.type.Date on = 1; }`;
    const due = { on: { year: 2024, month: 5, day: 1 } };
    expect(await decode(through(), await encode(through({ proto: dated, type: 'Due' }), due))).toEqual(due);
  });

  it('loads a file with options of its own and several built-in imports', async () => {
    const files = ['protobuf/descriptor', 'type/money', 'protobuf/wrappers', 'protobuf/duration'];
    const proto = `syntax = "proto3"; package shop; ${files.map((file) => `import "google/${file}.proto";`).join(' ')}
      extend google.protobuf.FieldOptions { bool pii = 50000; }
      message M { google.protobuf.StringValue a = 1 [(pii) = true, (confluent.field_meta) = { tags: ["PII"] }];
                  google.type.Money b = 2; google.protobuf.Duration c = 3; }`;
    const record = { a: { value: 'x' }, b: { currencyCode: 'EUR', units: 1, nanos: 0 }, c: { seconds: 2, nanos: 0 } };
    const message = await encode(through({ proto, type: 'M', subject: 'options' }), record);
    expect(await decode(through(), message)).toEqual(record);
  });

  it('keeps the 64-bit keys of a map, and refuses two members of a oneof', async () => {
    const proto = 'syntax = "proto3"; message M { map<int64, bool> m = 1; oneof by { string a = 2; string b = 3; } }';
    const options = through({ proto, type: 'M', subject: 'odd' });
    const record = { m: { '9007199254740993': true, '-5': false }, a: '' };
    expect(await decode(options, await encode(options, record))).toEqual(record);
    await expect(encode(options, { a: '', b: '' })).rejects.toThrow('a and b are both set');
  });
});
