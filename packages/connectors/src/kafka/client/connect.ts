import { isSecret, type KafkaConnection, parseBrokers, type Secret } from '@sangam/api';
import { revealSecret } from '../../driver/secrets.ts';
import type { DriverContext } from '../../driver/source-driver.ts';
import { Cluster } from './cluster.ts';

const reveal = (value: string | Secret | undefined): string | undefined =>
  value === undefined ? undefined : revealSecret(value);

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
  const tls = ssl && {
    ca: reveal(ssl.ca),
    cert: reveal(ssl.cert),
    key: reveal(ssl.key),
    passphrase: reveal(ssl.passphrase),
    rejectUnauthorized: ssl.rejectUnauthorized ?? true,
    ...(ssl.servername === undefined ? {} : { servername: ssl.servername }),
  };
  const hasToken = sasl?.mechanism === 'oauthbearer' || sasl?.mechanism === 'aws-msk-iam';
  const password =
    hasToken || sasl === undefined
      ? undefined
      : { ...sasl, username: revealSecret(sasl.username), password: revealSecret(sasl.password) };
  return new Cluster(seeds, { clientId, tls, password, tokenSasl: hasToken ? sasl : undefined }, context);
}
