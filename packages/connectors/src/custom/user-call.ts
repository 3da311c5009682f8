import { messageOf, OutageError, SangamError } from '@sangam/base';

/** Runs the methods of a user's connector, and takes what they throw for an outage of the system behind it. */
export class UserCalls {
  /** Whether records have got through in this attempt. Opening does not count, since many clients connect lazily. */
  hasWorked = false;

  constructor(private readonly operator: string) {}

  /** `what` names the method, as in "read() of source 'clicks'". */
  async run<T>(what: string, call: () => T | Promise<T>): Promise<T> {
    try {
      return await call();
    } catch (cause) {
      const { operator, hasWorked } = this;
      throw new OutageError(`${what} threw: ${messageOf(cause)}`, { operator, hasWorked }, { cause });
    }
  }
}

/** The connector itself is wrong, so running it again would not help. */
export function wrongResult(what: string, problem: string): SangamError {
  return new SangamError('SANGAM_INVALID_JOB', `${what} ${problem}.`);
}
