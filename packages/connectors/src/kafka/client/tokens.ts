import type { KafkaConnection } from '@sangam/api';
import { type Clock, formatTime, isSangamError, messageOf, SangamError } from '@sangam/base';
import { z } from 'zod';
import { TentativeError } from '../../driver/retry.ts';

const TOKEN_TIMEOUT_MS = 30_000;
/** A token or a session is replaced when this part of its life has passed. */
export const RENEWAL_SHARE = 0.8;

export type TokenSasl = Extract<KafkaConnection['sasl'], { mechanism: 'oauthbearer' | 'aws-msk-iam' }>;

// What RFC 7628 lets into its message, whose fields are set apart by a control character.
const tokenSchema = z.object({
  value: z.string().regex(/^[!-~]+$/),
  expiresAt: z.union([z.number(), z.date().transform((date) => date.getTime())]).optional(),
  extensions: z.record(z.string().regex(/^(?!auth$)[a-z]+$/i), z.string().regex(/^[ -~]+$/)).optional(),
});

export interface Token extends Omit<z.infer<typeof tokenSchema>, 'expiresAt'> {
  /** By the clock's `elapsedMs`. Undefined if its life is not known. */
  readonly renewAtMs: number | undefined;
}

/** Gives bearer tokens to all the connections of a pool, and asks for a new one only when that is due. */
export class Tokens {
  private kept: Token | undefined;
  private coming: Promise<Token> | undefined;

  constructor(
    private readonly sasl: TokenSasl,
    private readonly clock: Clock,
    private readonly signal: AbortSignal,
  ) {}

  get(): Promise<Token> {
    const { kept } = this;
    if (kept?.renewAtMs !== undefined && this.clock.elapsedMs() < kept.renewAtMs) return Promise.resolve(kept);
    this.coming ??= this.renew().finally(() => {
      this.coming = undefined;
    });
    return this.coming;
  }

  /** For one that a broker has refused. */
  forget(token: Token): void {
    if (this.kept === token) this.kept = undefined;
  }

  private async renew(): Promise<Token> {
    const { clock } = this;
    const parsed = tokenSchema.safeParse(await this.ask());
    if (!parsed.success) {
      const field = parsed.error.issues[0]?.path[0];
      throw new SangamError(
        'SANGAM_CONNECTOR',
        `sasl.token must give { value, expiresAt? }, with the bare token as its value, but ${field === undefined ? 'it gave no object' : `its ${String(field)} is not valid`}.`,
      );
    }
    const { expiresAt, ...token } = parsed.data;
    if (expiresAt !== undefined && expiresAt <= clock.now()) {
      throw new TentativeError(
        `The token for Kafka expired at ${formatTime(expiresAt)}. Its expiresAt is a Date, or milliseconds since the epoch.`,
      );
    }
    const renewAtMs = expiresAt && clock.elapsedMs() + (expiresAt - clock.now()) * RENEWAL_SHARE;
    this.kept = { ...token, renewAtMs };
    return this.kept;
  }

  private async ask(): Promise<unknown> {
    const { sasl, clock, signal } = this;
    const done = new AbortController();
    const silence = new Promise((_, reject) => {
      const cancel = clock.after(TOKEN_TIMEOUT_MS, () => reject(new Error(`no answer in ${TOKEN_TIMEOUT_MS} ms`)));
      signal.addEventListener('abort', () => reject(signal.reason), { signal: done.signal });
      done.signal.addEventListener('abort', cancel);
    });
    try {
      return await Promise.race([silence, (async () => ('token' in sasl ? sasl.token() : mskToken(sasl.region)))()]);
    } catch (error) {
      if (isSangamError(error)) throw error;
      const origin = 'token' in sasl ? 'sasl.token' : 'the AWS credentials';
      const message = `Cannot get a token for Kafka from ${origin}: ${messageOf(error).replace(/\.$/, '')}.`;
      throw new SangamError('SANGAM_UNAVAILABLE', message, { cause: error });
    } finally {
      done.abort();
    }
  }
}

/** MSK takes a signed URL as a bearer token. Making one calls nothing but the source of the credentials. */
async function mskToken(region: string): Promise<unknown> {
  const { generateAuthToken } = await import('aws-msk-iam-sasl-signer-js');
  const { token, expiryTime } = await generateAuthToken({ region });
  return { value: token, expiresAt: expiryTime };
}
