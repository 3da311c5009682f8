import { jsonSchemaFormat } from 'sangam';
import { afterAll, describe, expect, it } from 'vitest';
import { z } from 'zod';
import { decode, encode, reasonFor } from '../../../test-support/message-formats.ts';
import { confluentClient, kafkajsClient } from '../../../test-support/registry-clients.ts';
import { startRegistry } from '../../../test-support/schema-registry.ts';

const registry = await startRegistry();
afterAll(registry.close);
const json = (more) => ({ format: jsonSchemaFormat({ registry: registry.url, ...more }) });
const schema = {
  type: 'object',
  properties: { id: { type: 'integer' }, at: { type: 'string' } },
  required: ['id'],
  additionalProperties: false,
};

describe('JSON Schema', () => {
  it("is the same bytes as both clients', with dates and large integers as in JSON", async () => {
    const at = new Date('2024-05-01T10:00Z');
    const order = { id: 1, at: at.toISOString() };
    const message = await encode(json({ schema }), { id: 1, at });
    const confluent = confluentClient(registry.url, 'Json', { validate: true });
    expect(message).toEqual(await confluent.write('orders', order));
    expect(message).toEqual(await kafkajsClient(registry.url).encode(registry.latest('orders-value').id, order));
    expect(await confluent.read('orders', message)).toEqual(order);
    expect(await decode({ ...json(), schema: z.object({ at: z.date() }) }, message)).toEqual({ id: 1, at });
    expect(await decode(json(), await encode(json(), { id: 2n ** 60n }))).toEqual({ id: 2n ** 60n });
  });

  it("is named by the 'json' format as the cure, and has reasons of its own", async () => {
    const message = await encode(json({ schema }), { id: 1 });
    expect(await reasonFor(decode({}, message))).toContain('jsonSchemaFormat');
    expect(await reasonFor(decode(json(), '{"id":1}'))).toContain('zero byte');
    expect(await reasonFor(decode(json(), message.subarray(0, -1)))).toContain('not valid JSON');
  });

  it.each([
    [{ id: 'x' }, 'id must be integer'],
    [{}, "must have required property 'id'"],
    [{ id: 1, more: 2 }, "such as 'more'"],
  ])('refuses to write %j', (record, reason) => expect(encode(json({ schema }), record)).rejects.toThrow(reason));

  it.each([
    [{ $schema: 'http://json-schema.org/draft-04/schema#', id: 'n', minimum: 1, exclusiveMinimum: true }, 2, 1],
    [{ $schema: 'http://json-schema.org/draft-06/schema#', pattern: '^a\\-\\_$', 'connect.index': 0 }, 'a-_', 'b'],
    [{ $schema: 'https://json-schema.org/draft/2019-09/schema', unevaluatedProperties: false }, {}, { a: 1 }],
    [z.toJSONSchema(z.tuple([z.string()])), ['a'], [1]],
  ])('checks by the draft of %j', async (own, good, bad) => {
    expect(await decode(json(), await encode(json({ schema: own }), good))).toEqual(good);
    await expect(encode(json({ schema: own }), bad)).rejects.toThrow('does not fit');
  });

  it.each([
    [{}, {}],
    [{ $id: 'https://shop.example/line.json' }, {}],
    [{ $id: 'https://shop.example/line.json' }, { $id: 'https://shop.example/price.json' }],
    [{ $id: 'https://shop.example/line.json' }, { $id: 'urn:shop:price' }],
  ])('follows a reference from %j to %j', async (line, price) => {
    registry.add('price', { ...price, type: 'number' }, { schemaType: 'JSON' });
    const references = [{ name: 'price.json', subject: 'price', version: registry.latest('price').version }];
    const options = json({ schema: { ...line, properties: { price: { $ref: 'price.json' } } }, references });
    expect(await decode(json(), await encode(options, { price: 1 }))).toEqual({ price: 1 });
    await expect(encode(options, { price: 'x' })).rejects.toThrow('price must be number');
  });
});
