import type { JobNode } from '@sangam/api';
import type { Calls } from '@sangam/operators';

/** These only pass on what they were given. */
const RELAYS = new Set(['source', 'filter', 'assign-timestamps']);
const STARTS_WORK = /\.then\(|\b(?:await|setTimeout|setImmediate)\b/;

export function warnOfUndefined({ operation }: JobNode, calls: Calls): void {
  if (RELAYS.has(operation.kind)) return;
  calls.warnOnce(
    'undefined',
    'gave undefined, which goes on as a record and is written as null. Is a return missing? To leave a record out, ' +
      'use filter, flatMap or flatApply. If it is meant, give null.',
  );
}

/**
 * A job whose input ends may be over before a callback gets to use its context, and so is never caught at that. Only the
 * function's text can tell that one is on its way: hooks on promises would slow down the whole process.
 */
export function warnOfUnfinishedWork({ operation }: JobNode, calls: Calls): void {
  if (!('functions' in operation) || !calls.isSilent) return;
  const { record, left, right, broadcast, onTimer } = operation.functions;
  if (![record, left, right, broadcast, onTimer].some((fn) => STARTS_WORK.test(String(fn)))) return;
  calls.warnOnce(
    'unfinished',
    'has emitted nothing by the end of its input, and seems to start work that ends after its call. The job does not ' +
      'wait for that, and a context is valid only during the call. Use mapAsync.',
  );
}
