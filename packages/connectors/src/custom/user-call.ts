import { messageOf, SangamError } from '@sangam/base';

/** Runs a method of a user's connector. `what` names it, as in "read() of source 'clicks'". */
export async function callUser<T>(what: string, call: () => T | Promise<T>): Promise<T> {
  try {
    return await call();
  } catch (cause) {
    throw new SangamError('SANGAM_USER_FUNCTION', `${what} threw: ${messageOf(cause)}`, { cause });
  }
}

/** The connector itself is wrong, so running it again would not help. */
export function wrongResult(what: string, problem: string): SangamError {
  return new SangamError('SANGAM_INVALID_JOB', `${what} ${problem}.`);
}
