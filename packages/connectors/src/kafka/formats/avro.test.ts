import { avroFormat } from 'sangam';
import { afterAll, describe, expect, it } from 'vitest';
import { z } from 'zod';
import { z as z3 } from 'zod/v3';
import { decode, encode, readerOf, reasonFor, avroRecord as record } from '../../../test-support/message-formats.ts';
import { confluentClient, kafkajsClient } from '../../../test-support/registry-clients.ts';
import { startRegistry } from '../../../test-support/schema-registry.ts';
import { frameOf } from './framing.ts';

const registry = await startRegistry();
afterAll(registry.close);
const kafkajs = kafkajsClient(registry.url);
const confluent = confluentClient(registry.url, 'Avro');
const avro = (more) => ({ format: avroFormat({ registry: registry.url, ...more }) });
const written = (schema, value) => kafkajs.encode(registry.add('any', schema), value);
const logical = (logicalType, type = 'long') => ({ type, logicalType });
const withDefault = (type, value) => ({ field: { type, default: value } });

describe('Avro', () => {
  it("is the same bytes as both clients', and refuses a record that does not fit", async () => {
    const schema = record('Order', { id: 'long', note: withDefault(['null', 'string'], null), blob: 'bytes' });
    const order = { id: 7, note: 'é', blob: Buffer.of(1) };
    const message = await encode(avro({ schema }), order);
    expect(message).toEqual(await confluent.write('orders', order));
    expect(message).toEqual(await kafkajs.encode(registry.latest('orders-value').id, order));
    expect(await decode(avro(), message)).toStrictEqual({ ...order, blob: Uint8Array.of(1) });
    expect(await confluent.read('orders', await encode(avro(), { id: 1, blob: order.blob }))).toMatchObject({
      note: null,
    });
    expect(await encode(avro(), null)).toBeNull();
    await expect(encode(avro(), { ...order, id: 'x' })).rejects.toThrow('id is "x"');
    await expect(encode(avro(), { ...order, id: undefined })).rejects.toThrow('id is undefined');
    await expect(encode(avro(), { ...order, more: 1 })).rejects.toThrow("no field 'more'");
  });

  it.each(['-0.05', '1.28', '1234567.00', '0.00'])('follows references, and keeps the decimal %s', async (amount) => {
    const decimal = { logicalType: 'decimal', precision: 9, scale: 2 };
    const money = record('Money', {
      a: { type: 'bytes', ...decimal },
      b: { type: 'fixed', name: 'F', size: 8, ...decimal },
    });
    registry.add('money', money, { isDeleted: true });
    const references = [{ name: 'Money', subject: 'money', version: 1 }];
    const options = avro({ schema: record('Priced', { price: 'Money' }), references, subject: 'priced' });
    const priced = { price: { a: amount, b: amount } };
    const message = await encode(options, priced);
    for (const reading of [avro(), options]) expect(await decode(reading, message)).toEqual(priced);
    await expect(encode(options, { price: { a: `${amount}1`, b: amount } })).rejects.toThrow('price.a is');
  });

  it('takes what registries allow and the specification does not', async () => {
    const kind = { type: 'enum', name: 'my-kind', symbols: ['in-store'] };
    const fields = {
      note: withDefault(['string', 'null'], null),
      'odd-name': withDefault('string', null),
      kind,
      again: 'my-kind',
    };
    const id = registry.add('lenient', record('Order', fields, { namespace: 'my-shop.2024' }));
    const message = Buffer.concat([frameOf(id), Buffer.of(2, 2, 0x61, 0, 0)]);
    const order = { 'odd-name': 'a', kind: 'in-store', again: 'in-store' };
    expect(await decode(avro(), message)).toEqual({ ...order, note: null });
    expect(await encode(avro({ subject: 'lenient' }), order)).toEqual(message);
  });
});

describe("Avro's times", () => {
  const at = new Date('2024-05-01T10:00:00.123Z');
  it.each([
    [logical('date', 'int'), 19_844, new Date('2024-05-01')],
    [logical('date', 'int'), -1, new Date('1969-12-31')],
    [logical('timestamp-millis'), at.getTime(), at],
    [logical('timestamp-micros'), at.getTime() * 1000, at],
    [logical('local-timestamp-millis'), at.getTime(), at],
    [logical('local-timestamp-micros'), at.getTime() * 1000, at],
    [logical('timestamp-nanos'), 5_000_000, new Date(5)],
    [logical('time-millis', 'int'), 1500, new Date(1500)],
    [logical('time-micros'), 1_500_000, new Date(1500)],
  ])('reads %j of %d as a date or as that number, and writes either', async (type, number, date) => {
    const message = await written(record('Timed', { at: ['null', type] }), { at: number });
    expect(await decode({ ...avro(), schema: z.object({ at: z.date().nullable() }) }, message)).toEqual({ at: date });
    expect(await decode({ ...avro(), schema: z.object({ at: z.number() }) }, message)).toEqual({ at: number });
    for (const value of [date, number]) expect(await encode(avro({ subject: 'any' }), { at: value })).toEqual(message);
  });

  it.each([z, z3])('makes dates at any depth, only where the schema has them', async (zod) => {
    const day = logical('date', 'int');
    const fields = {
      raw: day,
      list: { type: 'array', items: day },
      map: { type: 'map', values: day },
      next: ['null', 'Node'],
    };
    const node = (value, next) => ({ raw: 1, list: [value], map: { a: value }, next });
    const message = await written(record('Node', fields), node(1, node(2, null)));
    const schema = zod.object({
      raw: zod.number(),
      list: zod.array(zod.coerce.date()),
      map: zod.record(zod.string(), zod.date().optional()),
      next: zod.union([zod.null(), zod.lazy(() => schema)]),
    });
    const expected = node(new Date('1970-01-02'), node(new Date('1970-01-03'), null));
    expect(await decode({ ...avro(), schema }, message)).toEqual(expected);
  });

  it("keeps the unit where a union's members disagree, and the number where it is allowed", async () => {
    const message = await written(record('Timed', { kind: 'string', at: logical('timestamp-micros') }), {
      kind: 'a',
      at: 5000,
    });
    const member = (kind, at) => z.object({ kind: z.literal(kind), at });
    const read = async (schema) => (await decode({ ...avro(), schema }, message)).at;
    expect(await read(z.discriminatedUnion('kind', [member('a', z.date()), member('b', z.number())]))).toEqual(
      new Date(5),
    );
    expect(await read(member('a', z.union([z.date(), z.number()])))).toBe(5000);
  });

  it('rounds towards the past, keeps nanoseconds beyond 2^53, and refuses what no Date holds', async () => {
    const read = async (type, value) =>
      decode({ ...avro(), schema: z.date() }, await encode(avro({ schema: logical(type), subject: type }), value));
    expect(await read('timestamp-micros', -1)).toEqual(new Date(-1));
    expect(await read('timestamp-nanos', BigInt(at.getTime()) * 1_000_000n + 999_999n)).toEqual(at);
    expect(await reasonFor(read('timestamp-millis', 2n ** 62n))).toContain('beyond the range');
  });
});

describe('an Avro union of several records', () => {
  const branches = [record('Paid', { orderId: 'string' }), record('Cancelled', { orderId: 'string' })];
  const schema = record(
    'Event',
    { what: ['null', ...branches, record('Shipped', { to: 'string' })] },
    { namespace: 'shop' },
  );
  const named = avro({ schema, unions: 'named', subject: 'events-value' });

  it.each(['Paid', 'Cancelled'])('is read and written back as %s', async (name) => {
    const event = { what: { [name]: { orderId: 'a' } } };
    const message = await encode(named, event);
    const wrapped = { what: { [`shop.${name}`]: { orderId: 'a' } } };
    expect(message).toEqual(await confluent.write('events', wrapped));
    expect(await decode(named, message)).toEqual(event);
    expect(await encode(avro({ subject: 'events-value' }), wrapped)).toEqual(message);
  });

  it('is warned of once when it is read without names', async () => {
    const message = await encode(named, { what: { Cancelled: { orderId: 'a' } } });
    for (const [unions, expected] of [
      [undefined, [expect.stringContaining("unions: 'named'")]],
      ['plain', []],
    ]) {
      const { read, warnings } = await readerOf(avro({ unions }));
      for (const _ of [1, 2]) expect(await read(message)).toEqual({ what: { orderId: 'a' } });
      expect(warnings).toEqual(expected);
    }
  });

  it('is written without a name only if one record fits', async () => {
    expect(await decode(named, await encode(named, { what: { to: 'b' } }))).toEqual({ what: { Shipped: { to: 'b' } } });
    expect(await decode(named, await encode(named, { what: null }))).toEqual({ what: null });
    await expect(encode(named, { what: { orderId: 'a' } })).rejects.toThrow('what fits Paid and Cancelled alike');
    await expect(encode(named, { what: { Paid: { orderId: 1 } } })).rejects.toThrow('what.orderId is 1');
  });

  it('keeps the namespaces of two records with one name, also as the whole message', async () => {
    const twins = ['a', 'b'].map((namespace) => record('Paid', { on: logical('date', 'int') }, { namespace }));
    const options = avro({ schema: twins, unions: 'named', subject: 'twins' });
    const event = { 'b.Paid': { on: new Date('2024-05-01') } };
    const dated = z.union(['a.Paid', 'b.Paid'].map((name) => z.object({ [name]: z.object({ on: z.date() }) })));
    expect(await decode({ ...options, schema: dated }, await encode(options, event))).toEqual(event);
  });

  it('leaves other unions plain, and picks the branch that loses nothing', async () => {
    const options = avro({ schema: ['float', 'int', 'double', 'long', 'string'], unions: 'named', subject: 'numbers' });
    for (const value of [1, 0.1, 2 ** 40, 2n ** 60n, 'a'])
      expect(await decode(options, await encode(options, value))).toBe(value);
    expect(await decode(options, await encode(options, { float: 0.1 }))).toBe(Math.fround(0.1));
  });
});

describe("a reader's Avro schema", () => {
  const state = (symbols, more) => ({ type: 'enum', name: 'State', symbols, ...more });
  const old = record('Order', {
    gone: { type: 'array', items: 'string' },
    n: 'int',
    label: 'string',
    state: state(['A', 'B']),
    note: ['null', 'string'],
  });
  const order = { gone: ['x'], n: 3, label: 'l', state: 'B', note: null };
  const resolved = async (fields, more) =>
    decode(avro({ schema: record('Order', fields, more) }), await written(old, order));

  it('fills in defaults, drops, renames and promotes, as the kafkajs client does', async () => {
    const readerSchema = record('Order', {
      currency: withDefault('string', 'EUR'),
      name: { field: { type: ['null', 'string'], aliases: ['label'] } },
      n: 'double',
      ship: withDefault(record('Ship', { tags: { type: 'array', items: 'int' } }), { tags: [1] }),
    });
    const message = await written(old, order);
    const { read } = await readerOf(avro({ schema: readerSchema }));
    const expected = { currency: 'EUR', name: 'l', n: 3, ship: { tags: [1] } };
    expect(await kafkajs.decode(message, { AVRO: { readerSchema } })).toEqual(expected);
    (await read(message)).ship.tags.push(2);
    expect(await read(message)).toEqual(expected);
  });

  it('gives defaults of every kind as values of that kind are given', async () => {
    const fields = {
      late: withDefault(['string', 'null'], null),
      bytes: withDefault('bytes', '\u00ff'),
      price: withDefault({ type: 'bytes', logicalType: 'decimal', scale: 2 }, '\u0005'),
      ratio: withDefault('double', 'NaN'),
      state: state(['A', 'Z'], { default: 'Z' }),
    };
    expect(await resolved(fields)).toEqual({
      late: null,
      bytes: Uint8Array.of(255),
      price: '0.05',
      ratio: Number.NaN,
      state: 'Z',
    });
    const schema =
      '{"type":"record","name":"Order","fields":[{"name":"max","type":"long","default":9223372036854775807}]}';
    expect(await decode(avro({ schema }), await written(old, order))).toEqual({ max: 2n ** 63n - 1n });
  });

  it("gives a time in the reader's unit", async () => {
    const message = await written(record('T', { at: logical('timestamp-millis') }), { at: 5 });
    expect(await decode(avro({ schema: record('T', { at: logical('timestamp-micros') }) }), message)).toEqual({
      at: 5000,
    });
  });

  it.each([
    [{ added: 'string' }, 'lacks the field added'],
    [{ label: 'int' }, "label was written as string, and the reader's schema has int"],
    [{ note: 'string' }, 'note was written as null'],
    [{ state: state(['A']) }, 'the symbol B'],
  ])('makes a bad record of what %j cannot take', async (fields, reason) => {
    expect(await reasonFor(resolved(fields))).toContain(reason);
  });

  it('applies to a record of another name only through an alias, and says so', async () => {
    const { read, warnings } = await readerOf(avro({ schema: record('Total', { n: 'long' }) }));
    expect(await read(await written(old, order))).toEqual(order);
    expect(warnings).toEqual([expect.stringContaining('aliases')]);
    expect(await resolved({ n: 'long' }, { name: 'Total', aliases: ['Order'] })).toEqual({ n: 3 });
  });
});
