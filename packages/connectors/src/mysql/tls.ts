// mysql2 knows only its own `ssl` parameter, and connects in the clear where a URL asks for TLS as other clients do.
import { readFileSync } from 'node:fs';
import type { SslOptions } from 'mysql2';
import { reasonOf } from '../sql/connection.ts';
import { foldParameter, tlsParametersOf, tlsRefusal } from '../sql/tls-parameters.ts';

/** MySQL's own, from the weakest. */
const MODES = ['DISABLED', 'PREFERRED', 'REQUIRED', 'VERIFY_CA', 'VERIFY_IDENTITY'] as const;
type Mode = (typeof MODES)[number];

const SWITCH: Record<string, Mode> = { true: 'REQUIRED', false: 'DISABLED' };
const CHECKING_SWITCH: Record<string, Mode> = { true: 'VERIFY_IDENTITY', false: 'DISABLED' };

/** What each parameter's values ask for at the least, by folded name and value. */
const MODE_PARAMETERS: Record<string, Record<string, Mode>> = {
  sslmode: {
    ...Object.fromEntries(MODES.map((mode) => [foldParameter(mode), mode])),
    disable: 'DISABLED',
    prefer: 'PREFERRED',
    require: 'REQUIRED',
    trust: 'REQUIRED',
    verifyfull: 'VERIFY_IDENTITY',
  },
  ssl: { ...CHECKING_SWITCH, 0: 'DISABLED', null: 'DISABLED', '': 'DISABLED' },
  // Go's driver.
  tls: { ...CHECKING_SWITCH, preferred: 'PREFERRED', skipverify: 'REQUIRED' },
  // Prisma.
  sslaccept: { strict: 'VERIFY_IDENTITY', acceptinvalidcerts: 'REQUIRED' },
  // JDBC.
  usessl: SWITCH,
  requiressl: SWITCH,
  verifyservercertificate: { true: 'VERIFY_CA', false: 'DISABLED' },
};

const FILE_PARAMETERS: Record<string, 'ca' | 'cert' | 'key'> = {
  sslca: 'ca',
  sslrootcert: 'ca',
  sslcert: 'cert',
  sslkey: 'key',
};

const CURE = `Use ssl-mode (${MODES.join(', ')}), ssl-ca, ssl-cert and ssl-key`;

export interface TlsRequest {
  /** Without the parameters that were taken. */
  readonly uri: string;
  /** Undefined leaves it to the URL. */
  readonly ssl?: SslOptions;
  /** Whether a server that offers no TLS will do. */
  readonly isOptional?: boolean;
}

const lookUp = <T>(table: Record<string, T>, text: string): T | undefined =>
  Object.hasOwn(table, foldParameter(text)) ? table[foldParameter(text)] : undefined;

function readPem(name: string, path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch (error) {
    throw tlsRefusal(name, `names a file that cannot be read: ${reasonOf(error)}`);
  }
}

/** Honours or refuses each parameter about TLS. Of several modes, the strictest holds. */
export function tlsRequestOf(uri: string): TlsRequest {
  const url = new URL(uri);
  const hasOwnOptions = !/^(?:true|false|0|null|)$/i.test(url.searchParams.get('ssl') ?? '');
  const names = tlsParametersOf(url).filter((name) => name !== 'ssl' || !hasOwnOptions);
  if (names.length === 0) return { uri };

  const asked = new Set<Mode>();
  const files: Pick<SslOptions, 'ca' | 'cert' | 'key'> = {};
  for (const name of names) {
    const [modes, file] = [lookUp(MODE_PARAMETERS, name), lookUp(FILE_PARAMETERS, name)];
    if (modes === undefined && file === undefined) throw tlsRefusal(name, `is not supported. ${CURE}`);
    for (const value of url.searchParams.getAll(name)) {
      if (file !== undefined) files[file] = readPem(name, value);
      if (modes === undefined) continue;
      const mode = lookUp(modes, value);
      if (mode === undefined) throw tlsRefusal(name, `has a value that is not known. ${CURE}`);
      asked.add(mode);
    }
    url.searchParams.delete(name);
  }
  if (hasOwnOptions) {
    // Such a URL has always had TLS as `ssl` says, so it is refused only where that might be less than is asked for.
    const asksForMore = Object.keys(files).length > 0 || [...asked].some((one) => one.startsWith('VERIFY'));
    if (asksForMore) throw tlsRefusal('ssl', `cannot be combined with ${names.join(', ')}. Keep one or the other`);
    return { uri: url.href };
  }
  if ((files.cert === undefined) !== (files.key === undefined)) {
    throw tlsRefusal(
      'ssl-cert',
      "goes with 'ssl-key', and both are the client's. Name the server's authority in ssl-ca",
    );
  }

  const mode = MODES.findLast((one) => asked.has(one)) ?? 'VERIFY_IDENTITY';
  if (mode === 'DISABLED') return { uri: url.href };
  // An authority is named in order to be checked against.
  const rejectUnauthorized = mode.startsWith('VERIFY') || files.ca !== undefined;
  const ssl = { ...files, rejectUnauthorized, verifyIdentity: mode === 'VERIFY_IDENTITY' };
  return { uri: url.href, ssl, isOptional: mode === 'PREFERRED' };
}
