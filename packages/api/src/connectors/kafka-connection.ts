import { invalidJob, isObject } from '../checks.ts';
import { checkOptions, checkValue, type OptionRule, oneOf, required, rules, wholeNumber } from './option-rules.ts';
import { isSecret, type Secret } from './secret.ts';

/** Certificates and keys are PEM text. */
export interface KafkaTls {
  /** The authorities to trust, in place of Node's own list. */
  readonly ca?: string | Secret | undefined;
  /** With `key`, for a broker that asks for a client certificate. */
  readonly cert?: string | Secret | undefined;
  readonly key?: string | Secret | undefined;
  readonly passphrase?: string | Secret | undefined;
  /** The name to expect in the broker's certificate, if not its host name. */
  readonly servername?: string | undefined;
  /** False accepts any certificate, and so anyone who can get in between. */
  readonly rejectUnauthorized?: boolean | undefined;
}

export interface KafkaSasl {
  readonly mechanism: 'plain' | 'scram-sha-256' | 'scram-sha-512';
  readonly username: string | Secret;
  readonly password: string | Secret;
}

export interface KafkaToken {
  readonly value: string;
  /** A Date, or milliseconds since the epoch. Without it, each new connection asks for a token. */
  readonly expiresAt?: Date | number | undefined;
  /** SASL extensions, such as Confluent Cloud's `logicalCluster` and `identityPoolId`. */
  readonly extensions?: Readonly<Record<string, string>> | undefined;
}

export interface KafkaOAuth {
  readonly mechanism: 'oauthbearer';
  /** Is called where the job runs, and again before its token expires. */
  readonly token: () => KafkaToken | Promise<KafkaToken>;
}

/** Signs in to Amazon MSK with the AWS SDK's credentials. It turns `ssl` on. */
export interface KafkaMskIam {
  readonly mechanism: 'aws-msk-iam';
  readonly region: string;
}

export interface KafkaConnectionOptions {
  /** `host:port` addresses, as an array or separated by commas. */
  readonly brokers: string | readonly string[] | Secret;
  readonly ssl?: boolean | KafkaTls | undefined;
  readonly sasl?: KafkaSasl | KafkaOAuth | KafkaMskIam | undefined;
  /** The name by which brokers log this client and apply quotas to it. `'sangam'` by default. */
  readonly clientId?: string | undefined;
  /** The most that a sink sends, or a source asks for, in one request. By default 100 MiB, as for a broker. */
  readonly maxRequestBytes?: number | undefined;
}

interface BrokerAddress {
  readonly host: string;
  readonly port: number;
}

export interface KafkaConnection {
  readonly brokers: readonly BrokerAddress[] | Secret;
  readonly ssl: KafkaTls | undefined;
  readonly sasl: KafkaConnectionOptions['sasl'];
  /** The driver has the defaults of these two, since a job that release 0.1 bundled lacks them. */
  readonly clientId: string | undefined;
  readonly maxRequestBytes: number | undefined;
}

const DEFAULT_PORT = 9092;
const ADDRESS = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::(\d{1,5}))?$/i;

export const topicName: OptionRule = {
  wanted: "a topic's name: up to 249 letters, digits, dots, underscores and hyphens",
  accepts: (value) => typeof value === 'string' && /^(?!\.\.?$)[\w.-]{1,249}$/.test(value),
};

export const connectionRules = {
  brokers: required({
    wanted: "a string such as 'localhost:9092', an array of them, or a secret()",
    accepts: (value) => isSecret(value) || [value].flat().every((item) => typeof item === 'string'),
  }),
  ssl: rules.any,
  sasl: rules.any,
  clientId: {
    wanted: 'a string of 1 to 255 bytes',
    accepts: (value: unknown) => typeof value === 'string' && value !== '' && Buffer.byteLength(value) <= 255,
  },
  maxRequestBytes: wholeNumber(16 << 10, 1 << 30),
};

export function connectionOf(connector: string, options: KafkaConnectionOptions): KafkaConnection {
  const { brokers, sasl, clientId, maxRequestBytes } = options;
  if (sasl !== undefined) checkSasl(`${connector}: sasl`, sasl);
  const { ssl = sasl?.mechanism === 'aws-msk-iam' } = options;
  const tls = ssl === true ? {} : ssl === false ? undefined : ssl;
  if (tls !== undefined) checkTls(connector, tls);
  const addresses = isSecret(brokers) ? brokers : parseBrokers(connector, brokers);
  return { brokers: addresses, ssl: tls, sasl, clientId, maxRequestBytes };
}

export function checkTls(connector: string, tls: KafkaTls): void {
  const { credential } = rules;
  checkOptions<KafkaTls>(`${connector}: ssl`, tls, {
    ca: credential,
    cert: credential,
    key: credential,
    passphrase: credential,
    servername: rules.text,
    rejectUnauthorized: rules.flag,
  });
}

function checkSasl(what: string, sasl: NonNullable<KafkaConnectionOptions['sasl']>): void {
  const mechanism = required(oneOf('plain', 'scram-sha-256', 'scram-sha-512', 'oauthbearer', 'aws-msk-iam'));
  if (isObject(sasl)) checkValue(`${what}: mechanism`, sasl.mechanism, mechanism);
  if (sasl?.mechanism === 'oauthbearer') {
    checkOptions(what, sasl, { mechanism, token: { ...required(rules.function), confidential: true } });
  } else if (sasl?.mechanism === 'aws-msk-iam') {
    const accepts = (value: unknown): boolean => typeof value === 'string' && /^[a-z]+(-[a-z]+)+-\d+$/.test(value);
    checkOptions(what, sasl, { mechanism, region: required({ wanted: "an AWS region such as 'eu-west-1'", accepts }) });
  } else {
    const credential = required(rules.credential);
    checkOptions(what, sasl, { mechanism, username: credential, password: credential });
  }
}

/** `what` starts a message. One about a secret's value does not quote it. */
export function parseBrokers(what: string, brokers: string | readonly string[], isQuoted = true): BrokerAddress[] {
  const addresses = [brokers].flat().flatMap((list) => list.split(',').map((address) => address.trim()));
  const given = addresses.filter((address) => address !== '');
  if (given.length === 0) throw invalidJob(`${what}: brokers is empty. Give one such as 'localhost:9092'.`);
  return given.map((address) => {
    const [, ipv6, host = ipv6, port = DEFAULT_PORT] = ADDRESS.exec(address) ?? [];
    if (host !== undefined && Number(port) >= 1 && Number(port) <= 65_535) return { host, port: Number(port) };
    // What stands before an @ may be a password.
    const shown = isQuoted ? `the broker ${JSON.stringify(address.replace(/^.*@/s, '…@'))}` : 'each broker';
    throw invalidJob(`${what}: ${shown} must be written as host:port, such as 'localhost:9092'.`);
  });
}
