import { s3AddressOf } from '@sangam/api';
import { broken } from '@sangam/base';
import { openS3Objects, type S3Object, type S3Objects } from '@sangam/storage';
import { type InputStore, isHidden, type ListedFile } from './input-store.ts';
import type { Stamp } from './position.ts';

const GLOB_MARK = /[*?[{(!+@\\]/;

const stampOf = ({ bytes, modifiedMs, tag }: S3Object): Stamp => ({ bytes, modifiedMs, tag });

/** Consoles and Hadoop mark folders with empty objects. */
const isFolderMark = (key: string): boolean => key.endsWith('/') || key.endsWith('_$folder$');

const addressOf = (name: string) => s3AddressOf('fromFile', name) ?? broken(`${name} is an S3 address`);

/** Each read asks for the ETag that the file was opened with, so two versions of an object are never mixed. */
export class S3Input implements InputStore {
  readonly smallestReadBytes = 256 * 1024;
  private readonly buckets = new Map<string, Promise<S3Objects>>();

  async list(path: string): Promise<ListedFile[]> {
    const { bucket, key } = addressOf(path);
    const found = await this.objectsAt(await this.objectsOf(bucket), key);
    return found.map((object) => ({ name: `s3://${bucket}/${object.key}`, stamp: stampOf(object) }));
  }

  fullName(name: string): string {
    return name;
  }

  async stamp(name: string): Promise<Stamp | undefined> {
    const { bucket, key } = addressOf(name);
    const object = await (await this.objectsOf(bucket)).head(key);
    return object && stampOf(object);
  }

  async read(name: string, { tag }: Stamp, offset: number, bytes: number): Promise<Buffer | undefined> {
    const { bucket, key } = addressOf(name);
    const read = await (await this.objectsOf(bucket)).bucket.get(key, { start: offset, end: offset + bytes }, tag);
    return read?.length === bytes ? read : undefined;
  }

  private objectsOf(bucket: string): Promise<S3Objects> {
    const objects = this.buckets.get(bucket) ?? openS3Objects(bucket);
    this.buckets.set(bucket, objects);
    return objects;
  }

  private async objectsAt(objects: S3Objects, key: string): Promise<S3Object[]> {
    const matching = async (prefix: string, isShallow: boolean, test: (key: string) => boolean) => {
      const found: S3Object[] = [];
      for await (const object of objects.list(prefix, isShallow)) {
        if (!isFolderMark(object.key) && test(object.key)) found.push(object);
      }
      return found;
    };
    const isFolder = key === '' || key.endsWith('/');
    const single = isFolder ? undefined : await objects.head(key);
    if (single !== undefined) return [single];
    const folder = isFolder ? key : `${key}/`;
    const within = await matching(folder, true, (found) => !isHidden(found.slice(folder.length)));
    const globAt = key.search(GLOB_MARK);
    if (within.length > 0 || globAt === -1) return within;
    const { default: picomatch } = await import('picomatch');
    const matches = picomatch(key, { windows: false });
    return matching(key.slice(0, globAt), !/\/|\*\*/.test(key.slice(globAt)), (found) => matches(found));
  }
}
