import { invalidJob } from '../checks.ts';
import { checkOptions, type OptionRule, oneOf, required, rules } from './option-rules.ts';
import type { Secret } from './secret.ts';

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

export interface KafkaConnectionOptions {
  /** `host:port` addresses, as an array or separated by commas. */
  readonly brokers: string | readonly string[];
  readonly ssl?: boolean | KafkaTls | undefined;
  readonly sasl?: KafkaSasl | undefined;
}

export interface KafkaConnection {
  readonly brokers: readonly { readonly host: string; readonly port: number }[];
  readonly ssl: KafkaTls | undefined;
  readonly sasl: KafkaSasl | undefined;
}

const DEFAULT_PORT = 9092;
const ADDRESS = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::(\d{1,5}))?$/i;

export const topicName: OptionRule = {
  wanted: "a topic's name: up to 249 letters, digits, dots, underscores and hyphens",
  accepts: (value) => typeof value === 'string' && /^(?!\.\.?$)[\w.-]{1,249}$/.test(value),
};

export const connectionRules = {
  brokers: required({
    wanted: "a string such as 'localhost:9092', or an array of them",
    accepts: (value) => [value].flat().every((item) => typeof item === 'string'),
  }),
  ssl: rules.any,
  sasl: rules.any,
};

export function connectionOf(connector: string, { brokers, ssl, sasl }: KafkaConnectionOptions): KafkaConnection {
  const tls = ssl === true ? {} : ssl === false ? undefined : ssl;
  const { credential } = rules;
  if (tls !== undefined) checkTls(connector, tls);
  if (sasl !== undefined) {
    checkOptions(`${connector}: sasl`, sasl, {
      mechanism: required(oneOf('plain', 'scram-sha-256', 'scram-sha-512')),
      username: required(credential),
      password: required(credential),
    });
  }
  const addresses = [brokers].flat().flatMap((list) => list.split(',').map((address) => address.trim()));
  const given = addresses.filter((address) => address !== '');
  if (given.length === 0) throw invalidJob(`${connector}: brokers is empty. Give one such as 'localhost:9092'.`);
  return { brokers: given.map((address) => parseAddress(connector, address)), ssl: tls, sasl };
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

function parseAddress(connector: string, address: string): { host: string; port: number } {
  const [, ipv6, host = ipv6, port = DEFAULT_PORT] = ADDRESS.exec(address) ?? [];
  if (host !== undefined && Number(port) >= 1 && Number(port) <= 65_535) return { host, port: Number(port) };
  // What stands before an @ may be a password.
  const shown = JSON.stringify(address.replace(/^.*@/s, '…@'));
  throw invalidJob(`${connector}: the broker ${shown} must be written as host:port, such as 'localhost:9092'.`);
}
