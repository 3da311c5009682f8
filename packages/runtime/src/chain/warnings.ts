import type { JobNode } from '@sangam/api';
import type { Calls } from '@sangam/operators';

/** These only pass on what they were given. */
const RELAYS = new Set(['source', 'filter', 'assign-timestamps']);

export function warnOfUndefined({ operation }: JobNode, calls: Calls): void {
  if (RELAYS.has(operation.kind)) return;
  calls.warnOnce(
    'undefined',
    'gave undefined, which goes on as a record and is written as null. Is a return missing? To leave a record out, ' +
      'use filter, flatMap or flatApply. If it is meant, give null.',
  );
}
