import { readdir, stat } from 'node:fs/promises';
import { isAbsolute, join, normalize, resolve } from 'node:path';
import { unlessMissing } from '@sangam/storage';
import { unreadableFile } from '../file-errors.ts';

/**
 * Lists the files that a path names, sorted, and relative if the path is. A path that exists is never taken as a glob,
 * so `sales [final].csv` needs no escaping.
 */
export async function findFiles(path: string, workingDirectory: string): Promise<string[]> {
  const found = await unlessMissing(stat(resolve(workingDirectory, path)));
  if (found?.isFile()) return [normalize(path)];
  if (found?.isDirectory()) return filesIn(path, workingDirectory);
  if (found !== undefined) {
    throw unreadableFile(
      path,
      'it is a pipe or a device, which cannot be read again after a failure. Save it as a file',
    );
  }
  const { glob, isDynamicPattern } = await import('tinyglobby');
  if (!isDynamicPattern(path)) return [];
  return (await glob(path, { cwd: workingDirectory, absolute: isAbsolute(path), expandDirectories: false })).sort();
}

/** Names that start with a dot or an underscore are work in progress or markers, such as `_SUCCESS`. */
async function filesIn(directory: string, workingDirectory: string): Promise<string[]> {
  const files: string[] = [];
  for (const entry of await readdir(resolve(workingDirectory, directory), { withFileTypes: true })) {
    if (/^[._]/.test(entry.name)) continue;
    const target = entry.isSymbolicLink() ? await stat(resolve(workingDirectory, directory, entry.name)) : entry;
    if (target.isFile()) files.push(join(directory, entry.name));
  }
  return files.sort();
}
