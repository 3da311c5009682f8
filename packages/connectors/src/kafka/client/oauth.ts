import { CODE, nameOfCode } from '../wire/error-codes.ts';
import type { Request } from '../wire/fields.ts';
import { saslAuthenticate, saslHandshake } from '../wire/sasl-requests.ts';
import type { Token } from './tokens.ts';

const MECHANISM = 'OAUTHBEARER';
const SEPARATOR = '\x01';

/**
 * Signs in by RFC 7628, and gives the length of the session, or 0. Throws the broker's reason if it refuses.
 * kafkajs's own version takes the challenge in which that reason comes for success.
 */
export async function signInWithToken(exchange: <T>(request: Request<T>) => Promise<T>, token: Token): Promise<number> {
  const handshake = await exchange(saslHandshake(MECHANISM));
  if (handshake.error !== CODE.NONE) {
    const offered = handshake.offered.join(', ') || 'none';
    throw new Error(
      `SASL ${MECHANISM} is refused with ${nameOfCode(handshake.error)}, and the listener offers ${offered}`,
    );
  }
  const extensions = Object.entries(token.extensions ?? {}).map(([name, value]) => `${name}=${value}`);
  const greeting = ['n,,', `auth=Bearer ${token.value}`, ...extensions, '', ''].join(SEPARATOR);
  const { error, message, challenge, sessionMs } = await exchange(saslAuthenticate(Buffer.from(greeting)));
  if (error === CODE.NONE && challenge.length === 0) return sessionMs;
  const reason = message || String(challenge) || nameOfCode(error);
  throw new Error(`SASL ${MECHANISM} authentication failed: ${reason.replaceAll(token.value, '…')}`);
}
