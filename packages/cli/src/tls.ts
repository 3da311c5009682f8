import { readFileSync } from 'node:fs';
import { createSecureContext } from 'node:tls';
import { every, type Logger, messageOf, SangamError, systemClock } from '@sangam/base';
import type { TlsSettings } from '@sangam/http';
import type { TlsFlags } from './options/flags.ts';

const RELOAD_INTERVAL_MS = 2000;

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

/**
 * For a server: settings that follow their files. They are read again rather than watched, since Kubernetes renews a
 * Secret by swapping a link to their folder. Files that do not make a usable pair, as halfway through a renewal, are
 * not taken.
 */
export function followTls(flags: TlsFlags, log: Logger): TlsSettings | undefined {
  const first = readTls(flags);
  if (first === undefined) return undefined;
  const listeners: (() => void)[] = [];
  const settings: TlsSettings = { ...first, onRenewal: (listener) => void listeners.push(listener) };
  let lastComplaint = '';
  every(systemClock, RELOAD_INTERVAL_MS, () => {
    try {
      const read = readTls(flags);
      lastComplaint = '';
      if (read?.cert === settings.cert && read?.key === settings.key && read?.ca === settings.ca) return;
      Object.assign(settings, read);
      for (const listener of listeners) listener();
      log.info({}, 'The TLS files have changed, and new connections use them.');
    } catch (error) {
      if (messageOf(error) !== lastComplaint) log.warn({}, `The earlier TLS files stay in use. ${messageOf(error)}`);
      lastComplaint = messageOf(error);
    }
  });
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
