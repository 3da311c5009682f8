import { totalmem } from 'node:os';
import { BYTES_PER_STATE_BYTE, mostStateMemory } from '@sangam/protocol';
import { cgroupMemoryLimit } from './memory-limit.ts';

const MIB = 1024 * 1024;
/** For the worker's own process. */
const WORKER_BYTES = 128 * MIB;
/** A smaller share is not given out: slots that are idle or lightly loaded fit in less, and may well all run. */
export const LEAST_SLOT_BYTES = 384 * MIB;
/** Node itself, the young generation and frames under way. */
const BESIDE_HEAP_BYTES = 200 * MIB;
/** Where there is room, the heap is this, for the engine and the job's own code, and a multiple of the state budget. */
const BASE_HEAP_BYTES = 512 * MIB;
const HEAP_PER_STATE_BYTE = 2;
const LEAST_BASE_HEAP_BYTES = 128 * MIB;

export interface WorkerMemory {
  /** For all slots together. Infinity where nothing but the machine limits them. */
  readonly totalBytes: number;
  readonly slotBytes: number;
}

/** Shares a limit evenly. Without one, a slot may take the whole machine, whose other tenants are unknown anyway. */
export function shareMemory(slots: number, givenBytes = Infinity, cgroupBytes = cgroupMemoryLimit()): WorkerMemory {
  const totalBytes = Math.min(givenBytes, cgroupBytes) - WORKER_BYTES;
  return { totalBytes, slotBytes: Math.max(LEAST_SLOT_BYTES, Math.min(Math.floor(totalBytes / slots), totalmem())) };
}

export function sizeSlot(wantedStateBytes: number, slotBytes: number): { stateBytes: number; heapMiB: number } {
  const stateBytes = Math.min(wantedStateBytes, mostStateMemory(slotBytes));
  const room = slotBytes - BESIDE_HEAP_BYTES - BYTES_PER_STATE_BYTE * stateBytes;
  // Joins keep their state in buffers beside the heap, but keyed state is on it, so it must always hold the budget.
  const most = Math.max(room, LEAST_BASE_HEAP_BYTES + stateBytes);
  return { stateBytes, heapMiB: Math.ceil(Math.min(BASE_HEAP_BYTES + HEAP_PER_STATE_BYTE * stateBytes, most) / MIB) };
}
