import { isSecret, type KafkaConnection, parseBrokers } from '@sangam/api';
import { revealSecret } from '../../driver/secrets.ts';
import type { DriverContext } from '../../driver/source-driver.ts';
import { Cluster } from './cluster.ts';
import { tlsOptionsOf } from './tls-options.ts';

/** By default, what a broker takes by default. */
export function requestLimitOf({ maxRequestBytes = 100 << 20 }: KafkaConnection): number {
  return maxRequestBytes;
}

/** Reads the secrets, but opens nothing until the first request. */
export function clusterOf(
  { brokers, ssl, sasl, clientId = 'sangam' }: KafkaConnection,
  context: DriverContext,
): Cluster {
  const seeds = isSecret(brokers)
    ? parseBrokers(`secret('${brokers.secretVariable}')`, revealSecret(brokers), false)
    : brokers;
  const tls = ssl && tlsOptionsOf(ssl);
  const hasToken = sasl?.mechanism === 'oauthbearer' || sasl?.mechanism === 'aws-msk-iam';
  const password =
    hasToken || sasl === undefined
      ? undefined
      : { ...sasl, username: revealSecret(sasl.username), password: revealSecret(sasl.password) };
  return new Cluster(seeds, { clientId, tls, password, tokenSasl: hasToken ? sasl : undefined }, context);
}
