import { createHash, createHmac } from 'node:crypto';
import { fromKafka, toKafka } from 'sangam';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { readSource } from '../../../packages/connectors/test-support/drivers.ts';
import { waitFor } from '../../../tools/wait.ts';
import { follow, hastyClock, range } from '../support/follow.ts';
import { bodyOf, mechanismsOffered, signedIn } from '../support/imitation.ts';
import { API } from '../support/proxy.ts';
import type { Rig } from '../support/rig.ts';
import { sinkJobs } from './sink.ts';

function unsignedToken(sub, lifeSeconds = 3600) {
  const parts = [{ alg: 'none' }, { sub, exp: Math.floor(Date.now() / 1000) + lifeSeconds }];
  return `${parts.map((part) => Buffer.from(JSON.stringify(part)).toString('base64url')).join('.')}.`;
}

/** Checks a token as MSK does: a URL for kafka-cluster:Connect, signed by AWS Signature Version 4. */
function isSignedBy(token, secretKey) {
  const url = new URL(Buffer.from(token, 'base64url').toString());
  const { 'X-Amz-Signature': signature, 'User-Agent': _, ...signed } = Object.fromEntries(url.searchParams);
  const scope = signed['X-Amz-Credential'].split('/').slice(1);
  const query = Object.keys(signed)
    .sort()
    .map((name) => `${name}=${encodeURIComponent(signed[name])}`);
  const hash = (text) => createHash('sha256').update(text).digest('hex');
  const request = ['GET', '/', query.join('&'), `host:${url.host}`, '', 'host', hash('')].join('\n');
  const text = ['AWS4-HMAC-SHA256', signed['X-Amz-Date'], scope.join('/'), hash(request)].join('\n');
  const expected = [...scope, text].reduce(
    (key, part) => createHmac('sha256', key).update(part).digest(),
    `AWS4${secretKey}`,
  );
  const isForMsk =
    signed.Action === 'kafka-cluster:Connect' && scope[1] === 'eu-west-1' && scope[2] === 'kafka-cluster';
  return isForMsk && signature === expected.toString('hex');
}

export function tokenCases(rig: Rig): void {
  const oauth = (token) => ({
    brokers: rig.secure.sasl,
    ssl: { ca: rig.secure.cert },
    sasl: { mechanism: 'oauthbearer', token },
  });
  const read = (connection, topic, context) =>
    readSource(fromKafka({ ...connection, topic, stopAt: 'latest' }), context);

  describe('OAuth', () => {
    it("goes on past the broker's sessions, a failure of the token service and a change of principal", async () => {
      let calls = 0;
      const connection = oauth(async () => {
        if (++calls === 3) throw new Error('the token service is down');
        return {
          value: unsignedToken(`role-${calls % 2}`),
          expiresAt: new Date(Date.now() + 1000),
          extensions: { pool: 'a' },
        };
      });
      const writing = await sinkJobs().start(toKafka({ ...connection, topic: 'oauth' }));
      const reading = await follow(fromKafka({ ...connection, topic: 'oauth' }));
      let written = 0;
      await waitFor('several renewals', () => writing.deliver([written++]).then(() => calls >= 5), { everyMs: 100 });
      await waitFor('all rows', () => reading.errors.length > 0 || reading.records.length >= written);
      expect([reading.records, reading.errors]).toEqual([range(written), []]);
    });

    it('asks once for a token that lasts, however many connections use it', async () => {
      const token = vi.fn(() => ({ value: unsignedToken('role-0'), expiresAt: Date.now() + 3_600_000 }));
      await rig.kafka.createTopic('oauth-once');
      await rig.kafka.produce('oauth-once', [1]);
      expect((await read(oauth(token), 'oauth-once')).records).toEqual([1]);
      expect(token).toHaveBeenCalledTimes(1);
    });

    it('says what is wrong with a token, without showing it', async () => {
      const expired = unsignedToken('role-0', -60);
      const cases = [
        [() => ({ value: expired }), /Cannot sign in.*invalid_token.*Check the sasl option/],
        [() => expired, /must give { value, expiresAt\? }/],
        [() => ({ value: `Bearer ${expired}` }), /bare token/],
        [() => ({ value: expired, expiresAt: Date.now() / 1000 }), /expired at 1970.*milliseconds/],
        [() => Promise.reject(new Error('no such client')), /from sasl.token: no such client/],
      ];
      const errors = await Promise.all(
        cases.map(([token]) => read(oauth(token), 'any', { clock: hastyClock }).catch((error) => error)),
      );
      expect(errors).toMatchObject(
        cases.map(([, message]) => ({ code: 'SANGAM_CONNECTOR', message: expect.stringMatching(message) })),
      );
      expect(errors.join()).not.toContain(expired);
    });

    it("signs in to an imitation of MSK with the AWS SDK's credentials", async () => {
      onTestFinished(() => vi.unstubAllEnvs());
      const environment = {
        AWS_ACCESS_KEY_ID: 'test-id',
        AWS_SECRET_ACCESS_KEY: 'test-key',
        AWS_SESSION_TOKEN: 'test/session',
        AWS_EC2_METADATA_DISABLED: 'true',
        AWS_PROFILE: undefined,
      };
      for (const [name, value] of Object.entries(environment)) vi.stubEnv(name, value);
      rig.proxy.judge = (api, request) => {
        if (api === API.saslHandshake) return mechanismsOffered('OAUTHBEARER', 'AWS_MSK_IAM');
        if (api !== API.saslAuthenticate) return undefined;
        const token = String(bodyOf(request).readBytes()).split('\x01')[1].replace('auth=Bearer ', '');
        return isSignedBy(token, 'test-key') ? signedIn(0, null) : signedIn(58, 'Access denied');
      };
      await rig.kafka.createTopic('msk');
      await rig.kafka.produce('msk', [1]);
      const msk = { brokers: rig.proxy.brokers, ssl: false, sasl: { mechanism: 'aws-msk-iam', region: 'eu-west-1' } };
      expect((await read(msk, 'msk')).records).toEqual([1]);
      vi.stubEnv('AWS_SECRET_ACCESS_KEY', 'another-key');
      await expect(read(msk, 'msk')).rejects.toThrow(/Cannot sign in.*Access denied/);
    });
  });
}
