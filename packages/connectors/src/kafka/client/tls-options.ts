import type { ConnectionOptions } from 'node:tls';
import type { KafkaTls, Secret } from '@sangam/api';
import { revealSecret } from '../../driver/secrets.ts';

const reveal = (value: string | Secret | undefined): string | undefined =>
  value === undefined ? undefined : revealSecret(value);

/** Node's form of an `ssl` option, with its secrets read. */
export function tlsOptionsOf(ssl: KafkaTls): ConnectionOptions {
  return {
    ca: reveal(ssl.ca),
    cert: reveal(ssl.cert),
    key: reveal(ssl.key),
    passphrase: reveal(ssl.passphrase),
    rejectUnauthorized: ssl.rejectUnauthorized ?? true,
    ...(ssl.servername === undefined ? {} : { servername: ssl.servername }),
  };
}
