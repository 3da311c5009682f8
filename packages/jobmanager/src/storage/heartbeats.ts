import { isSangamError } from '@sangam/base';
import { readSealedJson, type Storage, seal, sortable } from '@sangam/storage';
import { z } from 'zod';

const DIRECTORY = 'heartbeats';
const FORMAT = { kind: 'heartbeat', version: 1 };

/** A sign of life of an epoch's holder. It decides only when a standby takes over: safety rests on the epoch alone. */
const heartbeatSchema = z.object({
  /** Says to people which job manager it is. */
  name: z.string(),
  count: z.int(),
  hasResigned: z.boolean(),
});

export type Heartbeat = z.infer<typeof heartbeatSchema>;

export function writeHeartbeat(storage: Storage, epoch: number, heartbeat: Heartbeat): Promise<void> {
  return storage.put(pathOf(epoch), seal(FORMAT, JSON.stringify(heartbeat)));
}

/** A damaged one counts as none, so that it cannot keep every standby waiting. */
export function readHeartbeat(storage: Storage, epoch: number): Promise<Heartbeat | undefined> {
  return readSealedJson(storage, pathOf(epoch), FORMAT, heartbeatSchema).catch((error) => {
    if (isSangamError(error, 'SANGAM_DAMAGED_STATE')) return undefined;
    throw error;
  });
}

export async function removeHeartbeatsBefore(storage: Storage, epoch: number): Promise<void> {
  await storage.delete((await storage.list(DIRECTORY)).filter((path) => path < pathOf(epoch)));
}

function pathOf(epoch: number): string {
  return `${DIRECTORY}/${sortable(epoch)}`;
}
