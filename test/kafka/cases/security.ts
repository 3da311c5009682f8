import { fromKafka, secret, toKafka } from 'sangam';
import { describe, expect, it, vi } from 'vitest';
import { readSource } from '../../../packages/connectors/test-support/drivers.ts';
import { waitFor } from '../../../tools/wait.ts';
import { grant } from '../support/acls.ts';
import { hastyClock } from '../support/follow.ts';
import { PASSWORD, type Rig } from '../support/rig.ts';
import { sinkJobs } from './sink.ts';

export function securityCases(rig: Rig): void {
  const signIn = (mechanism = 'plain', password = PASSWORD) => {
    vi.stubEnv('KAFKA_TEST_PASSWORD', password);
    const sasl = { mechanism, username: 'app', password: secret('KAFKA_TEST_PASSWORD') };
    return { brokers: rig.secure.sasl, ssl: { ca: rig.secure.cert }, sasl };
  };
  const read = (connection, topic = 'secure', context = {}) =>
    readSource(fromKafka({ ...connection, topic, stopAt: 'latest' }), context);
  const refusal = (reading) =>
    reading.then(
      () => 'no error',
      ({ code, message }) => `${code}: ${message}`,
    );

  describe('TLS, SASL and ACLs', () => {
    it('needs only the documented ACLs, with each mechanism', async () => {
      await rig.kafka.createTopic('secure');
      await rig.kafka.createTopic('secure-markers', 1, { 'cleanup.policy': 'compact' });
      const grants = [
        ['TOPIC', 'secure', 'WRITE'],
        ['TOPIC', 'secure', 'READ'],
        ['TRANSACTIONAL_ID', 'team', 'WRITE'],
      ];
      const acl = grants.map((parts) => grant(...parts));
      await rig.kafka.admin((admin) => admin.createAcls({ acl }));
      await waitFor('the ACLs', () => read(signIn()));

      const sink = { topic: 'secure', markerTopic: 'secure-markers', transactionalIdPrefix: 'team' };
      const deliveries = { plain: 'at-least-once', 'scram-sha-256': 'exactly-once', 'scram-sha-512': 'exactly-once' };
      for (const [mechanism, delivery] of Object.entries(deliveries)) {
        await (await sinkJobs().start(toKafka({ ...signIn(mechanism), ...sink, delivery }))).deliver([mechanism]);
      }
      expect((await read(signIn('scram-sha-512'))).records).toEqual(Object.keys(deliveries));

      const start = (options) => refusal(sinkJobs(hastyClock).start(toKafka({ ...signIn(), ...sink, ...options })));
      expect(await start({ transactionalIdPrefix: 'other' })).toMatch(/^SANGAM_CONNECTOR.*transactionalIdPrefix/);
      expect(await start({ topic: 'secure-new' })).toMatch(/^SANGAM_CONNECTOR.*refused to create it/);
      expect(await refusal(read(signIn(), 'private', { clock: hastyClock }))).toMatch(
        /^SANGAM_CONNECTOR.*topic private.*ACL/,
      );
    });

    it('signs in with a client certificate', async () => {
      const { mutual: brokers, cert, key } = rig.secure;
      await rig.kafka.createTopic('mutual');
      await rig.kafka.produce('mutual', [1]);
      expect((await read({ brokers, ssl: { ca: cert, cert, key } }, 'mutual')).records).toEqual([1]);
    });

    it.each(['plain', 'scram-sha-256'])('names a wrong %s password without showing it', async (mechanism) => {
      const message = await refusal(read(signIn(mechanism, 'not-the-one')));
      expect(message).toMatch(/^SANGAM_CONNECTOR: Cannot sign in.*Check the sasl option/);
      expect(message).not.toContain('not-the-one');
    });

    it('explains an untrusted or malformed certificate, and options that do not fit the listener', async () => {
      const { brokers, ssl, sasl } = signIn();
      const connections = [
        { brokers, ssl: true, sasl },
        { brokers, ssl: { cert: 'x', key: 'y' } },
        { brokers, ssl },
        { brokers, sasl },
        { brokers: rig.brokers, ssl },
        { brokers: rig.brokers, sasl },
        { brokers: rig.secure.mutual, ssl },
      ];
      const hints = ['ssl.ca', 'ssl option', 'ssl or sasl', 'ssl or sasl', 'ssl or sasl', 'sasl option', 'ssl'];
      expect(await Promise.all(connections.map((connection) => refusal(read(connection))))).toEqual(
        hints.map((hint) => expect.stringMatching(new RegExp(`^SANGAM_CONNECTOR.*${hint}`, 's'))),
      );
    });
  });
}
