import { formatBytes } from '@sangam/base';
import type { WorkerStatus } from '@sangam/protocol';
import { table } from '../output/table.ts';
import { ago, usageCells } from './job.ts';

export function workersView(workers: readonly WorkerStatus[]): string {
  return table(
    ['ID', 'HOST', 'SLOTS', 'FREE', 'REGISTERED', 'VERSION', 'CPU', 'MEMORY', 'LIMIT PER SLOT'],
    workers.map(({ id, host, slots, freeSlots, registeredAt, version, isOutdated, slotMemoryBytes, usage }) => [
      id,
      host,
      slots,
      freeSlots,
      ago(registeredAt),
      [version, isOutdated && '(outdated)'].filter(Boolean).join(' '),
      ...usageCells(usage),
      slotMemoryBytes === null ? null : formatBytes(slotMemoryBytes),
    ]),
  );
}
