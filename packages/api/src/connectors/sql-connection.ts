import { invalidJob } from '../checks.ts';
import { isSecret, type Secret } from './secret.ts';

const URL_FORMS = {
  mysql: { protocols: ['mysql:', 'mariadb:'], port: 3306 },
  postgres: { protocols: ['postgres:', 'postgresql:'], port: 5432 },
};

export type SqlSystem = keyof typeof URL_FORMS;

export interface SqlLogin {
  /** `postgres://user:password@host:5432/database` or `mysql://user:password@host:3306/database` */
  readonly url: string | Secret;
  /** Takes the place of a password in the URL. */
  readonly password?: string | Secret | undefined;
}

/** The URL without its credentials. The error starts with `what`, and does not quote a URL that may hold a password. */
export function sqlAddress(system: SqlSystem, url: string, what: string): string {
  const { protocols, port } = URL_FORMS[system];
  const parsed = URL.canParse(url) ? new URL(url) : null;
  // An @ after the host is the rest of a password with a bare / ? or # in it, whose start would pass for the port.
  const isSound = parsed?.hostname && !`${parsed.pathname}${parsed.search}${parsed.hash}`.includes('@');
  if (isSound && protocols.includes(parsed.protocol)) return `${system}://${parsed.host}${parsed.pathname}`;
  throw invalidJob(
    `${what} must look like ${system}://user:password@host:${port}/database. ` +
      'Percent-encode special characters in the password, or pass it as the password option.',
  );
}

export function databaseLabel(system: SqlSystem, url: string | Secret, connector: string): string {
  return isSecret(url) ? `the database in $${url.secretVariable}` : sqlAddress(system, url, `${connector}: url`);
}
