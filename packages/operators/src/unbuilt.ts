import type { OperationOf, StatefulOperations } from '@sangam/api';
import { broken } from '@sangam/base';
import { z } from 'zod';
import type { RunnableKind } from './core/kind.ts';

/** Refuses a job that uses a call whose operator is not written yet. */
export function unbuilt<Name extends keyof StatefulOperations>(
  kind: Name,
): RunnableKind<OperationOf<Name>, { kind: Name }> {
  const refuse = (): never => broken(`${kind} is built`);
  const schema = z.object({ kind: z.literal(kind) });
  return {
    schema,
    describe: refuse,
    label: refuse,
    signature: refuse,
    mayDrop: false,
    traits: refuse,
    logs: {},
    create: refuse,
  };
}
