export interface Param {
  readonly name: string;
  /** Null where it is hidden. */
  readonly value: string | null;
}

const MASK = '•••';
const CREDENTIAL = /pass|pwd|secret|token|credential|auth(?!or)|authoriz|signature|key$|^sig$|jaas|dsn|webhook|cookie/i;
/** Up to the last @, since a password may hold a bare one. */
const URL_LOGIN = /(?<=:\/\/).*(?=@)|^[^\s:/@]+:(?!\/\/)\S*(?=@)/s;
/** As in a query, a connection string or JSON. */
const NAME_IN_VALUE = /([\w.-]{1,100})["']?\s*[=:]/g;

/** Credentials belong in `secret()`, whose values never reach a job manager. This hides those that are in params anyway. */
export function shownParams(params: Readonly<Record<string, string>>, maySeeValues: boolean): Param[] {
  return Object.entries(params).map(([name, value]) => ({
    name,
    value: maySeeValues && !CREDENTIAL.test(name) ? withoutCredentials(value) : null,
  }));
}

function withoutCredentials(value: string): string | null {
  if (value.includes('PRIVATE KEY')) return null;
  const text = value.replace(URL_LOGIN, MASK);
  const named = [...text.matchAll(NAME_IN_VALUE)].find(([, name = '']) => CREDENTIAL.test(name));
  // Where its value ends depends on a syntax that is not known here.
  return named === undefined ? text : text.slice(0, named.index + named[0].length) + MASK;
}
