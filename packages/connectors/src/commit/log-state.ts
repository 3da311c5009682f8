import { SangamError } from '@sangam/base';
import type { FileRef, SubtaskState } from '@sangam/storage';
import { z } from 'zod';
import { readStored } from '../driver/stored-format.ts';
import type { Dialect } from './commit-context.ts';
import { type LogPosition, logPositionSchema } from './marker.ts';
import type { LogFamily } from './transactions.ts';

const VERSION = 1;

function stateSchemaOf({ familyCodec }: Dialect) {
  const log = z.object({
    family: familyCodec,
    index: z.int().min(0),
    confirmed: logPositionSchema,
    author: z.string(),
  });
  return z.object({
    version: z.literal(VERSION),
    /** An at-least-once sink has none. `pending` counts a log's chunks among the files, which lie in the logs' order. */
    logs: z.array(log.extend({ pending: z.int().min(0) })),
    /** The first release does not write it, and so forgets the logs that it leaves. */
    former: z.array(log).optional(),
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

/** `former` are logs that the sink has finished and left, kept in case it comes back to them. */
export function stateOf(logs: readonly LogState[], dialect: Dialect, former?: readonly LogState[]): SubtaskState {
  const data: z.input<ReturnType<typeof stateSchemaOf>> = {
    version: VERSION,
    logs: logs.map((log) => ({ ...log, family: dialect.familyCodec.encode(log.family), pending: log.pending.length })),
  };
  if (former !== undefined) {
    data.former = former.map(({ family, index, confirmed, author }) => ({
      family: dialect.familyCodec.encode(family),
      index,
      confirmed,
      author,
    }));
  }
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

/** Undefined if the states do not say which logs the sink has left. */
export function formerLogsOf(
  states: readonly SubtaskState[],
  sinkName: string,
  dialect: Dialect,
): LogState[] | undefined {
  const schema = stateSchemaOf(dialect);
  const lists = states.map(
    ({ data }) => readStored(schema, VERSION, data, `The state of the sink '${sinkName}'`).former,
  );
  if (lists.length > 0 && lists.every((list) => list === undefined)) return undefined;
  return lists.flatMap((list) => list ?? []).map((log) => ({ ...log, pending: [] }));
}
