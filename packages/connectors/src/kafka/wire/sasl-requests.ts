import type { Request } from './fields.ts';

export function saslHandshake(mechanism: string): Request<{ error: number; offered: string[] }> {
  return {
    name: 'SaslHandshake',
    apiKey: 17,
    versions: [1, 1],
    write: (out) => out.string(mechanism),
    read: (input) => ({ error: input.int16(), offered: input.array(() => input.string()) }),
  };
}

export interface SaslAnswer {
  readonly error: number;
  readonly message: string;
  readonly challenge: Buffer;
  /** After this the broker closes the connection. 0 means never. */
  readonly sessionMs: number;
}

export function saslAuthenticate(bytes: Buffer): Request<SaslAnswer> {
  return {
    name: 'SaslAuthenticate',
    apiKey: 36,
    versions: [0, 1],
    write: (out) => out.bytes(bytes),
    read: (input, version) => ({
      error: input.int16(),
      message: input.string(),
      challenge: input.bytes(),
      sessionMs: version >= 1 ? input.int64() : 0,
    }),
  };
}
