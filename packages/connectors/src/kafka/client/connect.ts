import type { KafkaConnection, Secret } from '@sangam/api';
import { revealSecret } from '../../driver/secrets.ts';
import type { DriverContext } from '../../driver/source-driver.ts';
import { Cluster } from './cluster.ts';

const reveal = (value: string | Secret | undefined): string | undefined =>
  value === undefined ? undefined : revealSecret(value);

/** Reads the secrets, but opens nothing until the first request. */
export function clusterOf({ brokers, ssl, sasl }: KafkaConnection, context: DriverContext): Cluster {
  const tls = ssl && {
    ca: reveal(ssl.ca),
    cert: reveal(ssl.cert),
    key: reveal(ssl.key),
    passphrase: reveal(ssl.passphrase),
    rejectUnauthorized: ssl.rejectUnauthorized ?? true,
    ...(ssl.servername === undefined ? {} : { servername: ssl.servername }),
  };
  const login = sasl && { ...sasl, username: revealSecret(sasl.username), password: revealSecret(sasl.password) };
  return new Cluster(brokers, { tls, sasl: login }, context);
}
