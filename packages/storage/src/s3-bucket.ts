import { randomUUID } from 'node:crypto';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import type { S3 } from '@aws-sdk/client-s3';
import { messageOf, SangamError } from '@sangam/base';
import { isAnswer, outlookOf, statusOf } from './s3-errors.ts';

const STALL_MS = 10_000;
const LEAST_TRIES = 3;
/** An error that should pass is retried for as long as this many stalls would take. */
const PATIENCE_STALLS = 2;
const FIRST_BACKOFF_MS = 100;
/** Short, so that a leader's heartbeat gets through soon after an outage, before a standby takes it for dead. */
const LONGEST_BACKOFF_MS = 1000;
/** An upload shows no progress, so its time allows for a slow link. */
const SLOWEST_BYTES_PER_MS = 256;

export interface RequestAttempt {
  readonly options: { abortSignal: AbortSignal };
  readonly isFirst: boolean;
  /** Starts the time-out again. */
  progressed(): void;
}

/** Requests to one bucket, each with retries and a time-out. The SDK's own time-outs do not cover a response's body. */
export class S3Bucket {
  private constructor(
    readonly name: string,
    readonly client: S3,
    private readonly stallMs: number,
  ) {}

  /** The SDK finds the credentials, the region and the endpoint in its usual variables and files. */
  static async open(name: string, stallMs = STALL_MS): Promise<S3Bucket> {
    const { env } = process;
    // On Node 20 the SDK would print a notice about its future releases among the JSON logs.
    env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true';
    const { S3 } = await import('@aws-sdk/client-s3');
    const hasOwnEndpoint = Boolean(env.AWS_ENDPOINT_URL_S3 || env.AWS_ENDPOINT_URL);
    const client = new S3({
      region: env.AWS_REGION || env.AWS_DEFAULT_REGION || (hasOwnEndpoint ? 'us-east-1' : undefined),
      forcePathStyle: env.AWS_S3_FORCE_PATH_STYLE ? env.AWS_S3_FORCE_PATH_STYLE === 'true' : hasOwnEndpoint,
      followRegionRedirects: true,
      maxAttempts: 1,
      // Sangam's files carry their own checksums, and many S3-compatible servers refuse the SDK's.
      requestChecksumCalculation: 'WHEN_REQUIRED',
      responseChecksumValidation: 'WHEN_REQUIRED',
      expectContinueHeader: false,
    });
    return new S3Bucket(name, client, stallMs);
  }

  async put(key: string, bytes: Uint8Array): Promise<void> {
    const object = { Bucket: this.name, Key: key, Body: bytes };
    await this.request('write', key, ({ options }) => this.client.putObject(object, options), bytes.length);
  }

  create(key: string, bytes: Uint8Array): Promise<boolean> {
    const object = { Bucket: this.name, Key: key };
    const writer = randomUUID();
    const send = async ({ options, isFirst }: RequestAttempt): Promise<boolean> => {
      try {
        await this.client.putObject({ ...object, Body: bytes, IfNoneMatch: '*', Metadata: { writer } }, options);
        return true;
      } catch (error) {
        if (statusOf(error) !== 412) throw error;
        // An earlier try whose answer was lost may be what took the key.
        return !isFirst && (await this.client.headObject(object, options)).Metadata?.writer === writer;
      }
    };
    return this.request('write', key, send, bytes.length);
  }

  /** With `tag`, an object that no longer has that ETag counts as missing. */
  get(key: string, range?: { start: number; end: number }, tag?: string): Promise<Buffer | undefined> {
    // HTTP has no empty range, so one byte is read to learn whether the object is there.
    const Range = range && `bytes=${range.start}-${Math.max(range.start, range.end - 1)}`;
    return this.request('read', key, async ({ options, progressed }) => {
      try {
        const { Body } = await this.client.getObject({ Bucket: this.name, Key: key, Range, IfMatch: tag }, options);
        if (!(Body instanceof Readable)) throw new Error('the answer has no body');
        const chunks: Buffer[] = [];
        for await (const chunk of Body) {
          chunks.push(chunk);
          progressed();
        }
        return Buffer.concat(chunks).subarray(0, range && Math.max(0, range.end - range.start));
      } catch (error) {
        if (isAnswer(error) && error.name === 'NoSuchKey') return undefined;
        if (statusOf(error) === 412) return undefined;
        if (statusOf(error) === 416) return Buffer.alloc(0);
        throw error;
      }
    });
  }

  async keys(prefix: string): Promise<string[]> {
    const keys: string[] = [];
    let ContinuationToken: string | undefined;
    do {
      const query = { Bucket: this.name, Prefix: prefix, ContinuationToken };
      const page = await this.request('list', prefix, ({ options }) => this.client.listObjectsV2(query, options));
      for (const { Key } of page.Contents ?? []) if (Key !== undefined) keys.push(Key);
      ContinuationToken = page.NextContinuationToken;
    } while (ContinuationToken);
    return keys;
  }

  async delete(key: string): Promise<void> {
    const object = { Bucket: this.name, Key: key };
    await this.request('delete', key, ({ options }) => this.client.deleteObject(object, options));
  }

  /** `verb` and `key` complete "Cannot …". The server's answer is the `cause` of what this throws. */
  async request<T>(verb: string, key: string, send: (next: RequestAttempt) => Promise<T>, uploadBytes = 0): Promise<T> {
    const givesUpAtMs = performance.now() + PATIENCE_STALLS * this.stallMs;
    for (let tries = 1; ; tries++) {
      try {
        return await withTimeout(this.stallMs + uploadBytes / SLOWEST_BYTES_PER_MS, tries === 1, send);
      } catch (cause) {
        const outlook = outlookOf(cause);
        const isSpent = tries >= LEAST_TRIES && (outlook === 'doubtful' || performance.now() >= givesUpAtMs);
        if (outlook === 'lasting' || isSpent) {
          const reason = isAnswer(cause) ? `${cause.name}: ${cause.message}` : messageOf(cause) || String(cause);
          const message = `Cannot ${verb} s3://${this.name}/${key} (${reason}). ${this.cureFor(cause)}`;
          throw new SangamError('SANGAM_UNAVAILABLE', message, { cause });
        }
      }
      await sleep(Math.min(FIRST_BACKOFF_MS * 2 ** (tries - 1), LONGEST_BACKOFF_MS) * (0.5 + Math.random()));
    }
  }

  private cureFor(error: unknown): string {
    if (isAnswer(error) && error.name === 'NoSuchBucket') return `Create the bucket ${this.name}, or correct its name.`;
    if (statusOf(error) === 403 || (error instanceof Error && error.name === 'CredentialsProviderError')) {
      return 'Set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or a role, that may list, read, write and delete there.';
    }
    return 'Check that the server is up, and the variables AWS_REGION and AWS_ENDPOINT_URL.';
  }
}

async function withTimeout<T>(
  timeoutMs: number,
  isFirst: boolean,
  send: (next: RequestAttempt) => Promise<T>,
): Promise<T> {
  const controller = new AbortController();
  const { signal } = controller;
  const stalled = new Promise<never>((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));
  const timer = setTimeout(() => controller.abort(new Error(`no answer for ${Math.round(timeoutMs)} ms`)), timeoutMs);
  try {
    return await Promise.race([
      stalled,
      send({ options: { abortSignal: signal }, isFirst, progressed: () => timer.refresh() }),
    ]);
  } finally {
    clearTimeout(timer);
  }
}
