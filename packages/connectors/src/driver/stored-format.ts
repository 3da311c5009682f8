import { SangamError } from '@sangam/base';
import { z } from 'zod';

const versioned = z.object({ version: z.int() });

/** Reads a position or a sink's state from a checkpoint. `what` names it in errors. */
export function readStored<T>(schema: z.ZodType<T>, newestVersion: number, stored: unknown, what: string): T {
  const version = versioned.safeParse(stored).data?.version ?? 0;
  if (version > newestVersion) {
    throw new SangamError(
      'SANGAM_INCOMPATIBLE_STATE',
      `${what} was saved in format ${version}, and this version of Sangam reads up to ${newestVersion}. Upgrade Sangam.`,
    );
  }
  const result = schema.safeParse(stored);
  if (result.success) return result.data;
  throw new SangamError(
    'SANGAM_INCOMPATIBLE_STATE',
    `${what} was not saved by this kind of connector. If the connector was changed, give it a new name.`,
    { cause: result.error },
  );
}
