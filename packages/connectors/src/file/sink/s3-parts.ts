import { createHash } from 'node:crypto';
import type { S3Address } from '@sangam/api';
import { openS3Objects, type S3Objects, type S3Upload } from '@sangam/storage';
import { INTENT_NAME, PART_NAME, partNameOf, STAGED_NAME, stagedNameOf } from './part-names.ts';
import { type PartStore, partExists, type StagedFile } from './part-store.ts';
import { S3StagedFile } from './s3-staged-file.ts';
import type { StagedPart } from './sink-state.ts';

/**
 * A part is staged as a multipart upload to its final key, and published by completing it. Like a rename, that shows
 * the whole object at once and can happen only once.
 */
export class S3Parts implements PartStore {
  private readonly bucket: string;
  /** Empty, or ends in a slash. */
  private readonly prefix: string;
  private opened: Promise<S3Objects> | undefined;
  /** The uploads of the latest listing, by the staged names that stand for them. */
  private readonly listed = new Map<string, S3Upload>();

  constructor({ bucket, key }: S3Address) {
    this.bucket = bucket;
    this.prefix = key === '' ? '' : `${key}/`;
  }

  /** A prefix needs no making. A wrong bucket shows when the claim is read, before any row is written. */
  async create(): Promise<void> {}

  async *names(forms: readonly RegExp[], lineage: string): AsyncGenerator<string> {
    const objects = await this.objects();
    const { prefix } = this;
    const starts = [...(forms.includes(INTENT_NAME) ? ['.part'] : []), ...(forms.includes(PART_NAME) ? ['part'] : [])];
    for (const start of starts) {
      for await (const { key } of objects.list(`${prefix}${start}-${lineage}-`, true)) yield key.slice(prefix.length);
    }
    if (!forms.includes(STAGED_NAME)) return;
    this.listed.clear();
    for await (const upload of objects.pendingUploads(`${prefix}part-${lineage}-`)) {
      const name = stagedNameOf(upload.key.slice(prefix.length), createHash('sha256').update(upload.id).digest());
      this.listed.set(name, upload);
      yield name;
    }
  }

  stage(name: string): StagedFile {
    return new S3StagedFile(() => this.objects(), this.prefix + partNameOf(name), name);
  }

  async publish({ name, bytes, upload }: StagedPart): Promise<boolean> {
    const objects = await this.objects();
    const key = this.prefix + partNameOf(name);
    const exists = async (): Promise<boolean> => (await objects.head(key)) !== undefined;
    if (upload?.bucket !== this.bucket || upload.key !== key) return exists();
    // In this order, another's completion between the two looks cannot make it seem that both exist.
    const existed = await exists();
    if (!(await objects.isPending(upload))) return existed || exists();
    if (existed) throw partExists(`s3://${this.bucket}/${key}`);
    return (await objects.complete(upload, upload.tags, bytes)) || exists();
  }

  async touch(name: string): Promise<void> {
    await (await this.objects()).bucket.put(this.prefix + name, new Uint8Array());
  }

  async remove(name: string): Promise<void> {
    const objects = await this.objects();
    const upload = this.listed.get(name);
    await (upload === undefined ? objects.bucket.delete(this.prefix + name) : objects.abort(upload));
  }

  /** Whatever S3 has acknowledged is durable. */
  async sync(): Promise<void> {}

  private objects(): Promise<S3Objects> {
    this.opened ??= openS3Objects(this.bucket);
    return this.opened;
  }
}
