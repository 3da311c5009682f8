import { describe, expect, it } from 'vitest';
import { avroFormat } from './kafka-formats.ts';
import { toKafka } from './kafka-sink.ts';
import { fromKafka } from './kafka-source.ts';

const place = { brokers: 'localhost:9092', topic: 'orders' };

describe('Kafka options', () => {
  it('reads brokers from a string or an array', () => {
    expect(fromKafka({ ...place, brokers: ['a:1, b', '[::1]:2,'] }).connection.brokers).toEqual([
      { host: 'a', port: 1 },
      { host: 'b', port: 9092 },
      { host: '::1', port: 2 },
    ]);
  });

  it.each([
    [{ brokers: undefined }, /brokers must be .* missing/],
    [{ brokers: ' , ' }, /brokers is empty/],
    [{ brokers: 'a:70000' }, /"a:70000" must be written as host:port/],
    [{ topic: 'two words' }, /topic must be a topic's name/],
    [{ topic: [] }, /topic must be/],
    [{ format: 'avro' }, /avroFormat\(…\)/],
    [{ format: 'csv' }, /needs the option columns/],
    [{ delimiter: ';' }, /CSV only/],
    [{ startFrom: 'committed' }, /needs the groupId/],
    [{ startFrom: new Date('never') }, /a valid Date/],
    [{ keyFormat: 'bytes' }, /need envelope: true/],
    [{ tombstones: true }, /tombstones needs envelope: true/],
    [{ sasl: { mechanism: 'gssapi', username: 'a', password: 'b' } }, /mechanism must be one of/],
    [{ sasl: { mechanism: 'oauthbearer', token: 'hunter2' } }, /token must be a function, but it is of type string/],
    [{ sasl: { mechanism: 'aws-msk-iam' } }, /region must be an AWS region/],
    [{ sasl: null }, /sasl takes an object/],
    [{ clientId: '' }, /clientId must be/],
    [{ maxRequestBytes: 100 }, /maxRequestBytes must be a whole number/],
    [{ ssl: { authority: 'x' } }, /ssl has no option "authority"/],
  ])('fromKafka refuses %j', (options, message) => {
    expect(() => fromKafka({ ...place, ...options })).toThrow(message);
  });

  it.each([
    [{ topic: /orders/ }, /topic must be/],
    [{ topic: 'sangam-markers' }, /is the markerTopic/],
    [{ key: 'id' }, /key must be a function/],
    [{ keyFormat: 'json' }, /keyFormat needs the key option/],
    [{ key() {}, keyFormat: 'csv' }, /keyFormat must be/],
    [{ format: { decode() {} } }, /an object with encode\(\)/],
    [{ transactionTimeout: 0 }, /more than zero/],
  ])('toKafka refuses %j', (options, message) => {
    expect(() => toKafka({ ...place, ...options })).toThrow(message);
  });

  it('turns TLS on for MSK', () => {
    expect(toKafka({ ...place, sasl: { mechanism: 'aws-msk-iam', region: 'us-gov-west-1' } }).connection.ssl).toEqual(
      {},
    );
  });

  it('keeps a password in an address out of the message', () => {
    const withoutPassword = /^(?!.*hunter2).*must be/;
    expect(() => fromKafka({ ...place, brokers: 'user:hunter2@host:9092' })).toThrow(withoutPassword);
    expect(() => avroFormat({ registry: 'https://user:hunter2@host' })).toThrow(withoutPassword);
  });
});
