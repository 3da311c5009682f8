import { readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';

/**
 * The lowest memory limit on this process's control group or on one above it, under cgroup v1 or v2. Infinity where
 * there is none. Node's own figure misses a limit on a parent, such as a pod's or a systemd slice's.
 */
export function cgroupMemoryLimit(root = '/'): number {
  const lines = (path: string): string[] => readOrEmpty(join(root, path)).split('\n');
  const groups = lines('proc/self/cgroup').map((line) => /^\d+:([^:]*):(.*)$/.exec(line) ?? []);
  const limits = lines('proc/self/mountinfo').flatMap((line) => {
    const [, mounted, at, type, options] = /^\S+ \S+ \S+ (\S+) (\S+) .* - (cgroup2?) \S+ (\S+)$/.exec(line) ?? [];
    const isV2 = type === 'cgroup2';
    if (mounted === undefined || at === undefined || !(isV2 || namesMemory(options))) return [];
    const [, , group = '/'] =
      groups.find(([, controllers]) => (isV2 ? controllers === '' : namesMemory(controllers))) ?? [];
    // A container may see its group's name on the host, while only that group is mounted.
    const below = relative(mounted, group);
    const folders = ['.'];
    for (let path = below; path !== '' && path !== '.' && !path.startsWith('..'); path = dirname(path))
      folders.push(path);
    return folders.map((folder) =>
      Number(readOrEmpty(join(root, at, folder, isV2 ? 'memory.max' : 'memory.limit_in_bytes'))),
    );
  });
  // No limit is written as "max" in v2, and as a number near 2^63 in v1.
  return Math.min(...limits.filter((limit) => limit > 0 && Number.isSafeInteger(limit)));
}

function namesMemory(list: string | undefined): boolean {
  return list?.split(',').includes('memory') ?? false;
}

function readOrEmpty(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    // Another system than Linux, or a group without the memory controller.
    return '';
  }
}
