import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';

/** Mounts a small volume of its own on a folder, and returns what unmounts it. Needs root. */
export function mountVolume(folder: string, megabytes: number): () => void {
  mkdirSync(folder, { recursive: true });
  execFileSync('mount', ['-t', 'tmpfs', '-o', `size=${megabytes}m`, 'sangam-test', folder]);
  return () => void execFileSync('umount', ['--lazy', folder]);
}
