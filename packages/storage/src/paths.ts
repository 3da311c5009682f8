import { SangamError } from '@sangam/base';

/** Ends the names of a back end's own passing files, which are never listed. */
export const SCRATCH_SUFFIX = '.sangam-tmp';

/** Returns the path of a file, having refused one that could lead out of the storage or name a file in two ways. */
export function checkedPath(path: string): string {
  const isPlain = (part: string): boolean => part !== '' && part !== '.' && part !== '..' && !/[\\\0]/.test(part);
  if (path.split('/').every(isPlain) && !path.endsWith(SCRATCH_SUFFIX)) return path;
  throw new SangamError(
    'SANGAM_USAGE',
    `${JSON.stringify(path)} is not a path inside a storage. Use plain names joined by "/", without "." or "..".`,
  );
}

/** What the paths below a directory begin with: nothing for the root, and otherwise its path and one slash. */
export function prefixOf(directory: string): string {
  return directory === '' ? '' : `${checkedPath(directory.replace(/\/$/, ''))}/`;
}
