import { SangamError } from '@sangam/base';

/** Clients spell one parameter as `ssl-mode`, `ssl_mode`, `sslMode` and `sslmode`. */
export const foldParameter = (text: string): string => text.toLowerCase().replace(/[-_]/g, '');

/** The names in a URL's query that some client takes for a setting of TLS. */
export function tlsParametersOf(url: URL): string[] {
  return [...url.searchParams.keys()].filter((name) => /ssl|tls|cert|encrypt|truststore/.test(foldParameter(name)));
}

/** To ignore such a parameter could send the password and the rows in the clear. It may be a password, so no value is shown. */
export function tlsRefusal(name: string, problem: string): SangamError {
  return new SangamError('SANGAM_CONNECTOR', `The url's parameter '${name}' ${problem}.`);
}
