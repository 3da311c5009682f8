import { setTimeout as sleep } from 'node:timers/promises';

/** RocksDB stops writes at 36. */
const MAX_LEVEL0_FILES = 30;

/**
 * Holds writes back before RocksDB would. A write that it has stalled waits for ever if the disk fills meanwhile,
 * on a thread that keeps the process from ending. After such an error it refuses new writes, with the reason.
 * `figure` reads one of its properties, and `maxMemtables` is how many may be waiting to be flushed.
 */
export async function waitForRoom(figure: (name: string) => Promise<number>, maxMemtables: number): Promise<void> {
  const isFull = async (): Promise<boolean> =>
    (await figure('num-immutable-mem-table')) >= maxMemtables ||
    (await figure('num-files-at-level0')) >= MAX_LEVEL0_FILES;
  while ((await isFull()) && (await figure('background-errors')) === 0) await sleep(2);
  if ((await figure('is-write-stopped')) > 0) throw new Error('RocksDB cannot compact: no space left');
}
