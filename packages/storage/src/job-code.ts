import { SangamError } from '@sangam/base';
import { readSealed, seal } from './sealed-files.ts';
import type { Storage } from './storage.ts';

const BUNDLE = { kind: 'bundle', version: 1 };
const SOURCE_MAP = { kind: 'source-map', version: 1 };

export function codePaths(code: string): [bundle: string, sourceMap: string] {
  return [`code/${code}.bundle`, `code/${code}.map`];
}

/** Stores a job's code in its directory, under a name that is never used for other code. */
export async function writeCode(storage: Storage, code: string, bundle: string, map: string | null): Promise<void> {
  const [bundlePath, mapPath] = codePaths(code);
  await Promise.all([
    storage.put(bundlePath, seal(BUNDLE, bundle)),
    map === null ? undefined : storage.put(mapPath, seal(SOURCE_MAP, map)),
  ]);
}

export async function readBundle(storage: Storage, code: string): Promise<string> {
  const [path] = codePaths(code);
  const bundle = await readSealed(storage, path, BUNDLE);
  if (bundle !== undefined) return bundle;
  throw new SangamError(
    'SANGAM_DAMAGED_STATE',
    `The job's bundle ${storage.location}/${path} is missing on this worker. ` +
      "Every worker must see the job manager's storage at the same location: use a shared volume or S3.",
  );
}

export function readSourceMap(storage: Storage, code: string): Promise<string | undefined> {
  return readSealed(storage, codePaths(code)[1], SOURCE_MAP);
}
