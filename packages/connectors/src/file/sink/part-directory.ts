import { resolve } from 'node:path';
import { s3AddressOf } from '@sangam/api';
import { openStorage, type Storage } from '@sangam/storage';
import { DiskParts } from './disk-parts.ts';
import { intentNameOf, type PartId, parseName } from './part-names.ts';
import type { PartStore, StagedFile } from './part-store.ts';
import { S3Parts } from './s3-parts.ts';
import type { StagedPart } from './sink-state.ts';

/** An absolute path or an S3 address, without a slash at its end. */
export function fullPathOf(directory: string, workingDirectory: string): string {
  const address = s3AddressOf('toFile', directory);
  if (address === null) return resolve(workingDirectory, directory);
  return `s3://${address.bucket}/${address.key}`.replace(/\/+$/, '');
}

/** One sink's files in a directory that may hold anything else too. */
export class PartDirectory {
  private readonly store: PartStore;
  private opened: Promise<Storage> | undefined;

  /** `path` is what `fullPathOf` gives. */
  constructor(
    readonly path: string,
    readonly sinkTag: string,
  ) {
    const address = s3AddressOf('toFile', path);
    this.store = address === null ? new DiskParts(path) : new S3Parts(address);
  }

  /** For small files that are written whole. */
  storage(): Promise<Storage> {
    this.opened ??= openStorage(this.path);
    return this.opened;
  }

  create(): Promise<void> {
    return this.store.create();
  }

  async *list(forms: readonly RegExp[], lineage: string): AsyncGenerator<PartId & { readonly name: string }> {
    for await (const name of this.store.names(forms, lineage)) {
      for (const form of forms) {
        const id = parseName(name, form);
        if (id?.lineage === lineage && id.sinkTag === this.sinkTag) yield { ...id, name };
      }
    }
  }

  stage(name: string): StagedFile {
    return this.store.stage(name);
  }

  publish(part: StagedPart): Promise<boolean> {
    return this.store.publish(part);
  }

  /**
   * A job that takes over writes its claim and then looks for intents, and this writes an intent and then looks for the
   * claim. So either that job sees the part and is refused, or the part is never shown.
   */
  async publishUnlessFenced(part: StagedPart, claim: { check(): Promise<void> }): Promise<boolean> {
    // A job that is fenced already must not get its successor refused.
    await claim.check();
    await this.store.touch(intentNameOf(part.name));
    await claim.check();
    const isShown = await this.publish(part);
    await this.remove(intentNameOf(part.name));
    return isShown;
  }

  remove(name: string): Promise<void> {
    return this.store.remove(name);
  }

  sync(): Promise<void> {
    return this.store.sync();
  }
}
