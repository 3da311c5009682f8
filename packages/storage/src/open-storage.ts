import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { SangamError } from '@sangam/base';
import { DirectoryStorage } from './directory-storage.ts';
import { prefixOf } from './paths.ts';
import type { Storage } from './storage.ts';

/** Opens a directory or an `s3://bucket/prefix` address. Nothing is made there until the first write. */
export async function openStorage(location: string): Promise<Storage> {
  const [, bucket, directory = ''] = /^s3:\/\/([\w.-]+)(?:\/(.*))?$/i.exec(location) ?? [];
  if (bucket !== undefined) {
    const prefix = prefixOf(directory);
    const [{ S3Bucket }, { S3Storage }] = await Promise.all([import('./s3-bucket.ts'), import('./s3-storage.ts')]);
    return new S3Storage(await S3Bucket.open(bucket), prefix);
  }
  const path = location.startsWith('file:///') ? fileURLToPath(location) : location;
  if (path === '' || /^[a-z][a-z\d+.-]+:\//i.test(path)) {
    throw new SangamError(
      'SANGAM_USAGE',
      `${JSON.stringify(location)} is not a storage location. Give a directory or s3://bucket/prefix.`,
    );
  }
  const absolute = resolve(path);
  const stats = await stat(absolute).catch(() => undefined);
  if (stats?.isDirectory() === false) {
    throw new SangamError('SANGAM_USAGE', `${absolute} is a file. Give a directory or s3://bucket/prefix.`);
  }
  return new DirectoryStorage(absolute);
}
