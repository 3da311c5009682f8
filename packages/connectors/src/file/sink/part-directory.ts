import { mkdir, opendir, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { SangamError } from '@sangam/base';
import { syncFolder, unlessMissing } from '@sangam/storage';
import { intentNameOf, type PartId, parseName, partNameOf } from './part-names.ts';
import type { StagedPart } from './sink-state.ts';

/** One sink's files in a directory that may hold anything else too. */
export class PartDirectory {
  constructor(
    readonly path: string,
    readonly sinkTag: string,
  ) {}

  async create(): Promise<void> {
    const firstMade = await mkdir(this.path, { recursive: true });
    for (let made = this.path; firstMade !== undefined && made.length >= firstMade.length; made = dirname(made)) {
      await syncFolder(dirname(made));
    }
  }

  /** Streams the listing, which may be very long. */
  async *list(forms: readonly RegExp[], lineage: string): AsyncGenerator<PartId & { readonly name: string }> {
    for await (const { name } of await opendir(this.path, { bufferSize: 1024 })) {
      for (const form of forms) {
        const id = parseName(name, form);
        if (id?.lineage === lineage && id.sinkTag === this.sinkTag) yield { ...id, name };
      }
    }
  }

  /**
   * Shows a staged part. The rename takes the staged name away in the same step, so however often this is tried and by
   * whom, the part appears once, even if a consumer has moved it on. Gives false if neither name exists.
   */
  async publish({ name, bytes }: StagedPart): Promise<boolean> {
    const stagedPath = join(this.path, name);
    const partPath = join(this.path, partNameOf(name));
    // In this order, another's rename between the two looks cannot make it seem that both exist.
    const part = await unlessMissing(stat(partPath));
    const staged = await unlessMissing(stat(stagedPath));
    if (staged === undefined) return part !== undefined || (await unlessMissing(stat(partPath))) !== undefined;
    if (part !== undefined) {
      throw new SangamError(
        'SANGAM_CONNECTOR',
        `${partPath} already exists: another job that started from the same state writes to this directory. ` +
          'Stop one of the two, or give it a directory of its own.',
      );
    }
    if (staged.size !== bytes) {
      throw new SangamError(
        'SANGAM_DAMAGED_STATE',
        `The staged output ${stagedPath} has ${staged.size} bytes, but ${bytes} were written to it.`,
      );
    }
    await unlessMissing(rename(stagedPath, partPath));
    return true;
  }

  /**
   * A job that takes over writes its claim and then looks for intents, and this writes an intent and then looks for the
   * claim. So either that job sees the part and is refused, or the part is never shown.
   */
  async publishUnlessFenced(part: StagedPart, claim: { check(): Promise<void> }): Promise<boolean> {
    // A job that is fenced already must not get its successor refused.
    await claim.check();
    await writeFile(join(this.path, intentNameOf(part.name)), '');
    await claim.check();
    const isShown = await this.publish(part);
    await this.remove(intentNameOf(part.name));
    return isShown;
  }

  remove(name: string): Promise<void> {
    return rm(join(this.path, name), { force: true });
  }

  sync(): Promise<void> {
    return syncFolder(this.path);
  }
}
