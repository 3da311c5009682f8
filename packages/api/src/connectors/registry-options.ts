import { invalidJob, isObject } from '../checks.ts';
import { checkTls, type KafkaTls } from './kafka-connection.ts';
import { checkOptions, type OptionRule, required, rules } from './option-rules.ts';
import type { Secret } from './secret.ts';

/** A registered schema that another one uses: by a type's name in Avro, an import in Protobuf or a `$ref` in JSON. */
export interface SchemaReference {
  readonly name: string;
  readonly subject: string;
  readonly version: number;
}

type Token = string | Secret | (() => Promise<{ readonly value: string }>);

export interface RegistryOptions {
  /** The address of a Confluent-compatible schema registry. */
  readonly registry: string;
  /** A user and password, or a bearer token. A function is asked for the token before each request. */
  readonly auth?:
    | { readonly username: string | Secret; readonly password: string | Secret }
    | { readonly token: Token }
    | undefined;
  /** For an https registry with an authority of its own, or one that asks for a client certificate. */
  readonly ssl?: KafkaTls | undefined;
  /** Sent with each request. */
  readonly headers?: Readonly<Record<string, string | Secret>> | undefined;
  /** Writing: by default the topic's name and `-value`, or `-key` for a key. */
  readonly subject?: string | undefined;
  /** Writing: false only looks the schema up under the subject, and never registers it. */
  readonly register?: boolean | undefined;
  /** The registered schemas that the given one uses. */
  readonly references?: readonly SchemaReference[] | undefined;
}

const isReference = (value: unknown): boolean =>
  isObject(value) &&
  ['name', 'subject'].every((part) => rules.text.accepts(Reflect.get(value, part))) &&
  Number.isInteger(Reflect.get(value, 'version'));

export const registryRules: Record<keyof RegistryOptions, OptionRule> = {
  registry: required({
    wanted: 'an http or https address without a user or password, which go in auth',
    accepts: (value) => typeof value === 'string' && /^https?:\/\/[^@?#]+$/.test(value) && URL.canParse(value),
    confidential: true,
  }),
  auth: rules.any,
  ssl: rules.any,
  headers: {
    wanted: 'an object of header names, each with a string or a secret()',
    accepts: (value) =>
      isObject(value) &&
      Object.entries(value).every(([name, text]) => /^[\w-]+$/.test(name) && rules.credential.accepts(text)),
    confidential: true,
  },
  subject: rules.text,
  register: rules.flag,
  references: {
    wanted: 'an array of { name, subject, version }',
    accepts: (value) => Array.isArray(value) && value.every(isReference),
  },
};

const TOKEN_RULE = required({
  wanted: 'a string, a secret() or an async function',
  accepts: (value) => typeof value === 'function' || rules.credential.accepts(value),
  confidential: true,
});

/** Checks what lies within the options, once `registryRules` have passed. */
export function checkRegistry(
  format: string,
  { registry, auth, ssl, references }: RegistryOptions,
  own: unknown,
): void {
  if (isObject(auth) && 'token' in auth) checkOptions(`${format}: auth`, auth, { token: TOKEN_RULE });
  else if (auth !== undefined) {
    const credential = required(rules.credential);
    checkOptions(`${format}: auth`, auth, { username: credential, password: credential });
  }
  if (ssl !== undefined) {
    checkTls(format, ssl);
    if (!registry.startsWith('https:')) throw invalidJob(`${format}: ssl needs a registry whose address is https.`);
  }
  if (references !== undefined && own === undefined) {
    throw invalidJob(`${format}: references go with a schema of your own. Those of a registered one are followed.`);
  }
}
