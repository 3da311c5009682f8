import type { S3Bucket } from './s3-bucket.ts';
import { isAnswer, statusOf } from './s3-errors.ts';

export interface S3Object {
  readonly key: string;
  readonly bytes: number;
  readonly modifiedMs: number;
  /** The ETag, which changes with the contents. */
  readonly tag: string;
}

export interface S3Upload {
  readonly key: string;
  readonly id: string;
}

/** Gives undefined if S3 answers that the object or upload is not there. */
async function unlessGone<T>(request: Promise<T>): Promise<T | undefined> {
  try {
    return await request;
  } catch (error) {
    const cause = error instanceof Error ? error.cause : undefined;
    if (statusOf(cause) === 404 && isAnswer(cause) && cause.name !== 'NoSuchBucket') return undefined;
    throw error;
  }
}

function given<T>(value: T | undefined, what: string): T {
  if (value === undefined) throw new Error(`the answer has no ${what}`);
  return value;
}

/** What connectors need of a bucket beyond whole files: listings with sizes, and multipart uploads. */
export class S3Objects {
  constructor(readonly bucket: S3Bucket) {}

  /** In the order of the keys. With `isShallow`, only those that have no slash after the prefix. */
  async *list(prefix: string, isShallow: boolean): AsyncGenerator<S3Object> {
    const { bucket } = this;
    let ContinuationToken: string | undefined;
    do {
      const query = { Bucket: bucket.name, Prefix: prefix, Delimiter: isShallow ? '/' : undefined, ContinuationToken };
      const page = await bucket.request('list', prefix, ({ options }) => bucket.client.listObjectsV2(query, options));
      for (const { Key, Size, LastModified, ETag } of page.Contents ?? []) {
        const modifiedMs = LastModified?.getTime() ?? 0;
        yield { key: given(Key, 'key'), bytes: given(Size, 'size'), modifiedMs, tag: given(ETag, 'ETag') };
      }
      ContinuationToken = page.NextContinuationToken;
    } while (ContinuationToken);
  }

  async head(key: string): Promise<S3Object | undefined> {
    const { bucket } = this;
    const object = { Bucket: bucket.name, Key: key };
    const head = await unlessGone(
      bucket.request('read', key, ({ options }) => bucket.client.headObject(object, options)),
    );
    if (head === undefined) return undefined;
    const modifiedMs = head.LastModified?.getTime() ?? 0;
    return { key, bytes: given(head.ContentLength, 'size'), modifiedMs, tag: given(head.ETag, 'ETag') };
  }

  async startUpload(key: string, contentType: string): Promise<S3Upload> {
    const { bucket } = this;
    const object = { Bucket: bucket.name, Key: key, ContentType: contentType };
    const made = await bucket.request('write', key, ({ options }) =>
      bucket.client.createMultipartUpload(object, options),
    );
    return { key, id: given(made.UploadId, 'upload id') };
  }

  /** Pieces count from 1. Gives the piece's ETag. */
  async uploadPiece(upload: S3Upload, number: number, bytes: Uint8Array): Promise<string> {
    const { bucket } = this;
    const piece = { ...this.named(upload), PartNumber: number, Body: bytes };
    const sent = await bucket.request(
      'write',
      upload.key,
      ({ options }) => bucket.client.uploadPart(piece, options),
      bytes.length,
    );
    return given(sent.ETag, 'ETag');
  }

  /** Whether it has been neither completed nor aborted. */
  async isPending(upload: S3Upload): Promise<boolean> {
    const { bucket } = this;
    const query = { ...this.named(upload), MaxParts: 1 };
    const listing = bucket.request('list', upload.key, ({ options }) => bucket.client.listParts(query, options));
    return (await unlessGone(listing)) !== undefined;
  }

  /** Makes the object appear, and ends the upload in the same step. Gives false if it had ended. */
  async complete(upload: S3Upload, tags: readonly string[], bytes: number): Promise<boolean> {
    const { bucket } = this;
    const Parts = tags.map((ETag, index) => ({ ETag, PartNumber: index + 1 }));
    const input = { ...this.named(upload), MultipartUpload: { Parts } };
    // Some servers copy the pieces together, so it is given the time of an upload.
    const completion = bucket.request(
      'write',
      upload.key,
      ({ options }) => bucket.client.completeMultipartUpload(input, options),
      bytes,
    );
    return (await unlessGone(completion)) !== undefined;
  }

  async abort(upload: S3Upload): Promise<void> {
    const { bucket } = this;
    const input = this.named(upload);
    await unlessGone(
      bucket.request('delete', upload.key, ({ options }) => bucket.client.abortMultipartUpload(input, options)),
    );
  }

  async *pendingUploads(prefix: string): AsyncGenerator<S3Upload> {
    const { bucket } = this;
    for (let after: { KeyMarker?: string; UploadIdMarker?: string } | null = {}; after !== null; ) {
      const query: { Bucket: string; Prefix: string } = { Bucket: bucket.name, Prefix: prefix, ...after };
      const page = await bucket.request('list', prefix, ({ options }) =>
        bucket.client.listMultipartUploads(query, options),
      );
      for (const { Key, UploadId } of page.Uploads ?? [])
        yield { key: given(Key, 'key'), id: given(UploadId, 'upload id') };
      after = page.IsTruncated ? { KeyMarker: page.NextKeyMarker, UploadIdMarker: page.NextUploadIdMarker } : null;
    }
  }

  private named({ key, id }: S3Upload): { Bucket: string; Key: string; UploadId: string } {
    return { Bucket: this.bucket.name, Key: key, UploadId: id };
  }
}

/** The SDK is loaded only now. */
export async function openS3Objects(bucket: string): Promise<S3Objects> {
  const { S3Bucket } = await import('./s3-bucket.ts');
  return new S3Objects(await S3Bucket.open(bucket));
}
