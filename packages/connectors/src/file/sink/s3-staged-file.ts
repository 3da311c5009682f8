import { SangamError } from '@sangam/base';
import type { S3Objects, S3Upload } from '@sangam/storage';
import type { StagedFile } from './part-store.ts';
import type { StagedPart } from './sink-state.ts';

/** S3 wants at least 5 MiB in all pieces but the last, and some of its imitators want them equal. */
const PIECE_BYTES = 8 * 1024 * 1024;
const MAX_PIECES = 10_000;

/** A multipart upload that becomes a part. */
export class S3StagedFile implements StagedFile {
  private upload: S3Upload | null = null;
  private readonly tags: string[] = [];
  private chunks: Buffer[] = [];
  private waitingBytes = 0;
  private sentBytes = 0;

  constructor(
    private readonly objects: () => Promise<S3Objects>,
    private readonly key: string,
    private readonly name: string,
  ) {}

  add(chunk: Buffer): void {
    this.chunks.push(chunk);
    this.waitingBytes += chunk.length;
  }

  async drain(): Promise<void> {
    while (this.waitingBytes >= PIECE_BYTES) await this.sendPiece();
  }

  async seal(): Promise<StagedPart> {
    await this.drain();
    const upload = this.waitingBytes > 0 || this.upload === null ? await this.sendPiece() : this.upload;
    const { bucket } = await this.objects();
    return { name: this.name, bytes: this.sentBytes, upload: { bucket: bucket.name, ...upload, tags: this.tags } };
  }

  async discard(): Promise<void> {
    if (this.upload !== null) await (await this.objects()).abort(this.upload);
  }

  private async sendPiece(): Promise<S3Upload> {
    if (this.tags.length === MAX_PIECES) {
      throw new SangamError(
        'SANGAM_LIMIT',
        `The part ${this.key} is larger than the limit of 78 GiB on S3. Shorten --checkpoint-interval.`,
      );
    }
    const waiting = Buffer.concat(this.chunks);
    const piece = waiting.subarray(0, PIECE_BYTES);
    this.chunks = [waiting.subarray(piece.length)];
    this.waitingBytes -= piece.length;
    const objects = await this.objects();
    const contentType = this.key.endsWith('.csv') ? 'text/csv; charset=utf-8' : 'application/x-ndjson';
    this.upload ??= await objects.startUpload(this.key, contentType);
    this.tags.push(await objects.uploadPiece(this.upload, this.tags.length + 1, piece));
    this.sentBytes += piece.length;
    return this.upload;
  }
}
