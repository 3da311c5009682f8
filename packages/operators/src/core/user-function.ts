import { isSangamError, messageOf, SangamError } from '@sangam/base';
import { preview, UnfitError } from '@sangam/records';

/** Says which operator failed on what. An error that is already Sangam's own, from further down the chain, is kept. */
export function userFailure(operatorId: string, error: unknown, input: unknown, role = 'function'): SangamError {
  return isSangamError(error) ? error : failedAt(operatorId, error, preview(input), role);
}

/** The same where the function was not working on one record. `subject` goes on from "failed on". */
export function failedAt(operatorId: string, error: unknown, subject: string, role: string): SangamError {
  if (isSangamError(error)) return error;
  const what = error instanceof UnfitError ? `a key or value for state has ${error.message}` : describe(error);
  return new SangamError('SANGAM_USER_FUNCTION', `The ${role} of "${operatorId}" failed on ${subject}: ${what}`, {
    cause: error,
  });
}

/** Passes on what a function returned as a new accumulator, which a forgotten `return` would otherwise lose. */
export function accumulated(operatorId: string, call: string, result: unknown): unknown {
  if (result !== undefined) return synchronous(operatorId, result);
  throw new TypeError(
    `${call} returned undefined. It has to return the new value, also if it has changed the old one.`,
  );
}

function describe(error: unknown): string {
  return error instanceof Error ? `${error.name}: ${error.message}` : messageOf(error);
}

/** Passes on what a user's function returned, unless it is a promise. */
export function synchronous<T>(operatorId: string, result: T): T {
  if (!(result instanceof Promise)) return result;
  // The job fails for the reason below, and not for an unhandled rejection.
  result.catch(() => {});
  throw new SangamError(
    'SANGAM_INVALID_JOB',
    `The function of "${operatorId}" returned a promise. Functions are synchronous: call out with mapAsync, ` +
      'load what they need in open(), or bring it in as a stream and join or broadcast it.',
  );
}
