import { SangamError } from '@sangam/base';
import type { FileRef, SubtaskState } from '@sangam/storage';
import { z } from 'zod';
import { readStored } from '../driver/stored-format.ts';
import type { Dialect } from './commit-context.ts';
import { type LogPosition, logPositionSchema } from './marker.ts';
import type { LogFamily } from './transactions.ts';

const VERSION = 1;

function stateSchemaOf({ familyCodec }: Dialect) {
  return z.object({
    version: z.literal(VERSION),
    /** An at-least-once sink has none. */
    logs: z.array(
      z.object({
        family: familyCodec,
        index: z.int().min(0),
        confirmed: logPositionSchema,
        author: z.string(),
        /** How many of the state's files are its chunks. The files lie in the order of the logs. */
        pending: z.int().min(0),
      }),
    ),
  });
}

/** What a checkpoint knows of one output log. */
export interface LogState {
  readonly family: LogFamily;
  readonly index: number;
  /** How far it is known to be committed. */
  readonly confirmed: LogPosition;
  /** The job that wrote the pending chunks. */
  readonly author: string;
  /** The chunks after `confirmed`, in order. Any number at the front may be committed by now. */
  readonly pending: readonly FileRef[];
}

export function stateOf(logs: readonly LogState[], dialect: Dialect): SubtaskState {
  const data: z.input<ReturnType<typeof stateSchemaOf>> = {
    version: VERSION,
    logs: logs.map((log) => ({ ...log, family: dialect.familyCodec.encode(log.family), pending: log.pending.length })),
  };
  return { data, files: logs.flatMap(({ pending }) => pending) };
}

export function logsOf(states: readonly SubtaskState[], sinkName: string, dialect: Dialect): LogState[] {
  const what = `The state of the sink '${sinkName}'`;
  const schema = stateSchemaOf(dialect);
  return states.flatMap(({ data, files }) => {
    let taken = 0;
    const logs = readStored(schema, VERSION, data, what).logs.map((log) => {
      taken += log.pending;
      return { ...log, pending: files.slice(taken - log.pending, taken) };
    });
    if (taken === files.length) return logs;
    throw new SangamError('SANGAM_DAMAGED_STATE', `${what} counts ${taken} files but lists ${files.length}.`);
  });
}
