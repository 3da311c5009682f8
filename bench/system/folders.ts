import { existsSync, lstatSync, mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const BENCH = fileURLToPath(new URL('..', import.meta.url));
export const CACHE = join(BENCH, '..', '.cache', 'bench');

/** Under the cache rather than the system's temporary folder, which may be held in memory. */
const WORK = join(CACHE, `work-${process.pid}`);

/** A new empty folder, which lasts until `clearWork`. */
export function workFolder(purpose: string): string {
  mkdirSync(WORK, { recursive: true });
  return mkdtempSync(join(WORK, `${purpose}-`));
}

export function remove(path: string): void {
  rmSync(path, { recursive: true, force: true, maxRetries: 5 });
}

/** Also removes what runs that were killed have left. */
export function clearWork(): void {
  remove(WORK);
  for (const name of existsSync(CACHE) ? readdirSync(CACHE) : []) {
    const pid = /^work-(\d+)$/.exec(name)?.[1];
    if (pid !== undefined && !existsSync(`/proc/${pid}`)) remove(join(CACHE, name));
  }
}

/** The disk space under a path, whose files may come and go meanwhile. */
export function diskBytes(path: string): number {
  try {
    const stats = lstatSync(path);
    if (!stats.isDirectory()) return stats.blocks * 512;
    return readdirSync(path).reduce((sum, name) => sum + diskBytes(join(path, name)), 0);
  } catch (error) {
    if (error instanceof Error && 'code' in error && error.code === 'ENOENT') return 0;
    throw error;
  }
}
