import { randomUUID } from 'node:crypto';
import { SangamError } from '@sangam/base';
import { checkedPath, prefixOf, SCRATCH_SUFFIX } from './paths.ts';
import type { S3Bucket } from './s3-bucket.ts';
import type { Storage } from './storage.ts';

const DELETES_AT_ONCE = 16;
const bucketsThatFence = new WeakSet<S3Bucket>();

/** Storage below a prefix of an S3 bucket. */
export class S3Storage implements Storage {
  readonly location: string;

  /** `prefix` is empty or ends in a slash. */
  constructor(
    private readonly bucket: S3Bucket,
    private readonly prefix: string,
  ) {
    this.location = `s3://${bucket.name}/${prefix}`.slice(0, -1);
  }

  async put(path: string, bytes: Uint8Array): Promise<void> {
    await this.bucket.put(this.keyOf(path), bytes);
  }

  async create(path: string, bytes: Uint8Array): Promise<boolean> {
    const key = this.keyOf(path);
    if (!bucketsThatFence.has(this.bucket)) await this.checkConditionalWrites();
    return this.bucket.create(key, bytes);
  }

  async get(path: string, range?: { start: number; end: number }): Promise<Buffer | undefined> {
    return this.bucket.get(this.keyOf(path), range);
  }

  async list(directory: string): Promise<string[]> {
    const keys = await this.bucket.keys(this.prefix + prefixOf(directory));
    // Consoles and copying tools mark folders with keys that end in a slash.
    const files = keys.filter((key) => !key.endsWith('/') && !key.endsWith(SCRATCH_SUFFIX));
    return files.map((key) => key.slice(this.prefix.length)).sort();
  }

  /** One request for each, since S3-compatible servers disagree on the bulk call. */
  async delete(paths: readonly string[]): Promise<void> {
    const keys = paths.map((path) => this.keyOf(path));
    for (let first = 0; first < keys.length; first += DELETES_AT_ONCE) {
      await Promise.all(keys.slice(first, first + DELETES_AT_ONCE).map((key) => this.bucket.delete(key)));
    }
  }

  within(directory: string): Storage {
    return new S3Storage(this.bucket, this.prefix + prefixOf(directory));
  }

  private keyOf(path: string): string {
    return this.prefix + checkedPath(path);
  }

  /** Some servers take If-None-Match and ignore it, which would let two job managers both believe that they lead. */
  private async checkConditionalWrites(): Promise<void> {
    const key = `${this.prefix}${randomUUID()}${SCRATCH_SUFFIX}`;
    await this.bucket.put(key, Buffer.from('1'));
    const overwrote = await this.bucket.create(key, Buffer.from('2')).finally(() => this.bucket.delete(key));
    if (overwrote) {
      throw new SangamError(
        'SANGAM_USAGE',
        `The server behind ${this.location} ignores conditional writes (If-None-Match), without which checkpoints ` +
          'are not safe. Upgrade it, or use a directory as storage.',
      );
    }
    bucketsThatFence.add(this.bucket);
  }
}
