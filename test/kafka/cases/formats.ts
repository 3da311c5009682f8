import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { avroRecord } from '../../../packages/connectors/test-support/message-formats.ts';
import {
  confluentClient,
  kafkajsClient,
  PAYMENTS_PROTO,
  paymentsClient,
} from '../../../packages/connectors/test-support/registry-clients.ts';
import { startRegistry } from '../../../packages/connectors/test-support/schema-registry.ts';
import { sangam, scratchFolder } from '../../../tools/command.ts';
import type { Rig } from '../support/rig.ts';

const AT_MS = Date.parse('2024-05-01T10:00Z');
const ORDER = { id: 'string', at: { type: 'long', logicalType: 'timestamp-micros' } };
const READER = avroRecord('Order', { ...ORDER, currency: { field: { type: 'string', default: 'EUR' } } });

const JOB = `
  import { avroFormat, defineJob, fromKafka, jsonSchemaFormat, protobufFormat, toKafka } from 'sangam';
  import { z } from 'zod';
  export default defineJob('registry', (job) => {
    const { brokers, registry } = job.params;
    const source = (topic, options) =>
      job.source(topic, fromKafka({ brokers, topic, stopAt: 'latest', ...options }), { timestamp: (row) => row.at });
    const orders = source('framed-orders', {
      format: avroFormat({ registry, schema: ${JSON.stringify(READER)} }),
      schema: z.object({ id: z.string(), at: z.date(), currency: z.string() }),
    });
    const payments = source('framed-payments', { format: protobufFormat({ registry, type: 'Paid' }) });
    orders.keyBy((order) => order.id).intervalJoin(payments.keyBy((paid) => paid.id)).between(0, '1s')
      .apply((order) => order)
      .sink('out', toKafka({
        brokers,
        topic: 'framed-out',
        key: (order) => ({ id: order.id }),
        keyFormat: avroFormat({ registry, schema: ${JSON.stringify(avroRecord('Key', { id: 'string' }))} }),
        format: jsonSchemaFormat({ registry, schema: { type: 'object', required: ['currency'] } }),
      }));
    orders.badRecords().union(payments.badRecords()).map((bad) => bad.reason).print();
  });`;

export function formatCases(rig: Rig): void {
  async function produce(topic: string, messages: Buffer[]) {
    const files = Object.fromEntries(messages.map((message, index) => [`${index}`, message]));
    const folder = scratchFolder(files);
    await rig.kafka.createTopic(topic);
    await rig.kafka.kcat(['-P', '-t', topic, ...Object.keys(files).map((name) => join(folder, name))]);
  }

  async function consume(topic: string, part: 'k' | 's'): Promise<Buffer[]> {
    const bytes = await rig.kafka.kcat(['-C', '-e', '-q', '-t', topic, '-f', `%${part}<end>`]);
    return bytes
      .toString('latin1')
      .split('<end>')
      .slice(0, -1)
      .map((text) => Buffer.from(text, 'latin1'));
  }

  describe('with a schema registry', () => {
    it("joins both public clients' Avro and Protobuf, and writes JSON under Avro keys for them", async () => {
      const registry = await startRegistry();
      onTestFinished(registry.close);
      const ids = ['A001', 'A002', 'A003'];
      registry.add('framed-orders-value', avroRecord('Order', ORDER));
      const avro = confluentClient(registry.url, 'Avro');
      const orders = await Promise.all(ids.map((id) => avro.write('framed-orders', { id, at: AT_MS * 1000 })));
      await produce('framed-orders', [Buffer.from('00ff01020304', 'hex'), ...orders]);

      const confluent = paymentsClient(registry, 'framed-payments-value');
      // The kafkajs client knows no imports of its own.
      const inlined = PAYMENTS_PROTO.replace(/import .*/, '').replace('google.protobuf.', '');
      const timestamp = 'message Timestamp { int64 seconds = 1; int32 nanos = 2; }';
      const bare = registry.add('bare', `${inlined} ${timestamp}`, { schemaType: 'PROTOBUF' });
      const kafkajs = kafkajsClient(registry.url);
      const seconds = AT_MS / 1000;
      await produce('framed-payments', [
        await confluent.write('Paid', { id: 'A001', at: { seconds: BigInt(seconds), nanos: 5e8 } }),
        await confluent.write('Refunded', { id: 'A001' }),
        await kafkajs.encode(bare, { id: 'A002', at: { seconds } }),
        await kafkajs.encode(bare, { id: 'A003', at: { seconds: seconds + 1 } }),
      ]);

      const cwd = scratchFolder({ 'job.ts': JOB });
      const params = ['--param', `brokers=${rig.brokers}`, '--param', `registry=${registry.url}`];
      registry.intercept = ({ url }) => (url.startsWith('/schemas') ? [401, {}] : undefined);
      const refused = await sangam(['run', 'job.ts', ...params], { cwd });
      expect(refused).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining('Check the auth option') });

      registry.intercept = undefined;
      const { code, stdout, stderr } = await sangam(['run', 'job.ts', '--parallelism', '2', ...params], { cwd });
      expect(code, stderr).toBe(0);
      expect(stdout.trim().split('\n').sort()).toEqual([
        expect.stringContaining('zero byte and a schema id'),
        'its index says shop.Refunded, and not Paid',
      ]);
      const read = async (part, decode) =>
        (await Promise.all((await consume('framed-out', part)).map(decode))).sort((a, b) => a.id.localeCompare(b.id));
      const json = confluentClient(registry.url, 'Json', { validate: true });
      expect(await read('s', (value) => json.read('framed-out', value))).toEqual(
        ids.map((id) => ({ id, at: '2024-05-01T10:00:00.000Z', currency: 'EUR' })),
      );
      expect(await read('k', (key) => kafkajs.decode(key))).toEqual(ids.map((id) => ({ id })));
      expect(registry.latest('framed-out-key').schema).toContain('"Key"');
    });
  });
}
