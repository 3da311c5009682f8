import { DEFAULT_STATE_MEMORY_BYTES, formatBytes, SangamError } from '@sangam/base';

const MIB = 1024 * 1024;
/** What a working slot takes besides its state. */
const BASE_BYTES = 350 * MIB;
/** The budget, and RocksDB's write buffers on top. */
export const BYTES_PER_STATE_BYTE = 1.25;

/** The largest state budget that a slot of this size has room for, in whole MiB. */
export function mostStateMemory(slotMemoryBytes: number): number {
  return Math.max(1, Math.floor((slotMemoryBytes - BASE_BYTES) / BYTES_PER_STATE_BYTE / MIB)) * MIB;
}

/** A budget up to the default fits anywhere: a small slot lowers it, and more of the state goes to disk. */
export function fitsSlot(stateMemoryBytes: number, slotMemoryBytes: number): boolean {
  return stateMemoryBytes <= Math.max(DEFAULT_STATE_MEMORY_BYTES, mostStateMemory(slotMemoryBytes));
}

export function describeMisfit(stateMemoryBytes: number, slotMemoryBytes: number): string {
  const needed = formatBytes(BASE_BYTES + BYTES_PER_STATE_BYTE * stateMemoryBytes);
  return (
    `With a --state-memory of ${formatBytes(stateMemoryBytes)}, each slot needs ${needed}, and has at most ` +
    `${formatBytes(slotMemoryBytes)}. Give --state-memory ${mostStateMemory(slotMemoryBytes) / MIB}mb or less, since ` +
    'state beyond it goes to disk, or share more memory among fewer slots.'
  );
}

export function checkFitsSlot(stateMemoryBytes: number, slotMemoryBytes: number): void {
  if (fitsSlot(stateMemoryBytes, slotMemoryBytes)) return;
  throw new SangamError('SANGAM_LIMIT', `The job cannot fit. ${describeMisfit(stateMemoryBytes, slotMemoryBytes)}`);
}
