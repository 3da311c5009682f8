import { readFileSync } from 'node:fs';
import { createSecureContext } from 'node:tls';
import { messageOf, SangamError } from '@sangam/base';
import type { TlsSettings } from '@sangam/http';
import type { TlsFlags } from './options/flags.ts';

/** Undefined means plain text. A wrong file is refused here, where it can be named, and not in a later handshake. */
export function readTls({ tls, tlsCa, tlsCert, tlsKey }: TlsFlags): TlsSettings | undefined {
  if ((tlsCert === undefined) !== (tlsKey === undefined)) {
    throw new SangamError('SANGAM_USAGE', '--tls-cert and --tls-key go together. Give both or neither.');
  }
  if (!tls && tlsCa === undefined && tlsCert === undefined) return undefined;
  const settings = {
    ca: readPem('--tls-ca', tlsCa, 'CERTIFICATE'),
    cert: readPem('--tls-cert', tlsCert, 'CERTIFICATE'),
    key: readPem('--tls-key', tlsKey, 'PRIVATE KEY'),
  };
  try {
    createSecureContext(settings);
  } catch (error) {
    throw new SangamError('SANGAM_USAGE', `${tlsKey} is not a usable key for ${tlsCert}: ${messageOf(error)}`);
  }
  return settings;
}

function readPem(flag: string, path: string | undefined, kind: string): string | undefined {
  if (path === undefined) return undefined;
  let text: string;
  try {
    text = readFileSync(path, 'utf8');
  } catch (error) {
    throw new SangamError('SANGAM_USAGE', `${flag} ${path} cannot be read: ${messageOf(error)}`);
  }
  if (text.includes(`${kind}-----`)) return text;
  throw new SangamError('SANGAM_USAGE', `${flag} ${path} holds no ${kind.toLowerCase()} in PEM form.`);
}
