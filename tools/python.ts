import { execFile } from 'node:child_process';
import { createHash, randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const CACHE = fileURLToPath(new URL('../.cache/python/', import.meta.url));

/** The variables under which `python3` finds these packages from PyPI. They are fetched on the first call. */
export async function pythonWith(...requirements: string[]): Promise<{ PYTHONPATH: string }> {
  const folder = CACHE + createHash('sha256').update(requirements.join(' ')).digest('hex').slice(0, 12);
  if (!existsSync(folder)) {
    // Two test files may get here at once, and then the first to finish wins.
    const draft = `${folder}.${randomUUID()}`;
    const install = ['-m', 'pip', 'install', '--quiet', '--no-compile', '--target', draft, ...requirements];
    try {
      await promisify(execFile)('python3', install);
      await rename(draft, folder);
    } catch (error) {
      await rm(draft, { recursive: true, force: true });
      if (!existsSync(folder)) throw error;
    }
  }
  return { PYTHONPATH: folder };
}
