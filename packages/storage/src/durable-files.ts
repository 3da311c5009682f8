import { randomBytes } from 'node:crypto';
import { link, mkdir, open, rename, rm, stat } from 'node:fs/promises';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { types } from 'node:util';
import { crc32 } from 'node:zlib';
import { SCRATCH_SUFFIX } from './paths.ts';

/** Stands for this machine in the names of files that a killed process may leave. */
export const HOST_TAG = crc32(hostname()).toString(16);
const ABANDONED_AFTER_MS = 10 * 60_000;
const MAX_TRIES = 20;

export function hasCode(error: unknown, ...codes: string[]): boolean {
  // Under Jest, Node's own errors come from another realm, where Error is another class.
  return types.isNativeError(error) && 'code' in error && codes.some((code) => code === error.code);
}

/**
 * Makes a file appear whole and durably below `root`. Tells whether it was written, which it always is with `replace`.
 * Another process may remove the folder while it is empty, or take the scratch file for abandoned: then it starts over.
 */
export async function writeDurably(
  root: string,
  file: string,
  bytes: Uint8Array,
  mode: 'replace' | 'create',
): Promise<boolean> {
  const folder = dirname(file);
  for (let tries = 1; ; tries++) {
    try {
      const firstMade = await mkdir(folder, { recursive: true });
      const written = await publish(file, bytes, mode);
      // Every level is synced, since whoever made a folder may not have synced it yet.
      await syncFolders(folder, firstMade !== undefined && firstMade.length <= root.length ? dirname(firstMade) : root);
      return written;
    } catch (error) {
      if (!hasCode(error, 'ENOENT') || tries === MAX_TRIES) throw error;
    }
  }
}

async function publish(file: string, bytes: Uint8Array, mode: 'replace' | 'create'): Promise<boolean> {
  const scratch = join(dirname(file), `.${HOST_TAG}-${process.pid}-${randomBytes(6).toString('hex')}${SCRATCH_SUFFIX}`);
  try {
    const handle = await open(scratch, 'wx');
    try {
      await handle.writeFile(bytes);
      await handle.sync();
    } finally {
      await handle.close();
    }
    // Unlike a rename, a link fails when its name is taken.
    await (mode === 'replace' ? rename(scratch, file) : link(scratch, file));
    return true;
  } catch (error) {
    if (mode === 'create' && hasCode(error, 'EEXIST')) return false;
    throw error;
  } finally {
    await rm(scratch, { force: true });
  }
}

async function syncFolders(deepest: string, highest: string): Promise<void> {
  const folders = [deepest];
  for (let folder = deepest; folder.length > highest.length; folders.push(folder)) folder = dirname(folder);
  // A folder that is gone had the new file deleted from it already.
  await Promise.all(folders.map((folder) => unlessMissing(syncFolder(folder), 'ENOTDIR')));
}

/** Makes the names in a folder durable. */
export async function syncFolder(folder: string): Promise<void> {
  // Windows cannot sync a folder, and journals its entries by itself.
  if (process.platform === 'win32') return;
  const handle = await open(folder, 'r');
  await handle.sync().finally(() => handle.close());
}

/** Gives undefined where the path does not exist, or fails with one of the other codes. */
export async function unlessMissing<T>(call: Promise<T>, ...otherCodes: string[]): Promise<T | undefined> {
  try {
    return await call;
  } catch (error) {
    if (hasCode(error, 'ENOENT', ...otherCodes)) return undefined;
    throw error;
  }
}

/** Removes a scratch file whose writer was killed, and tells whether it did. A wrong guess only costs a second write. */
export async function removeIfAbandoned(folder: string, name: string): Promise<boolean> {
  const [, host, pid] = /^\.(\w+)-(\d+)-/.exec(name) ?? [];
  const file = join(folder, name);
  try {
    const hasDied = host === HOST_TAG && !isRunning(Number(pid));
    if (!hasDied && Date.now() - (await stat(file)).mtimeMs < ABANDONED_AFTER_MS) return false;
    await rm(file);
    return true;
  } catch {
    // It has just been published, or this is a read-only copy.
    return false;
  }
}

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return !hasCode(error, 'ESRCH');
  }
}
