const ERROR_CODES = [
  /** The job file or its graph is wrong. */
  'SANGAM_INVALID_JOB',
  /** An input record cannot be decoded, fails its schema or has no readable time. */
  'SANGAM_BAD_RECORD',
  /** A connector cannot go on, and trying again would not help: a missing file or topic, wrong credentials. */
  'SANGAM_CONNECTOR',
  /** A stated limit was passed. */
  'SANGAM_LIMIT',
  /** A stored file is missing or fails its checksum. */
  'SANGAM_DAMAGED_STATE',
  /** Stored state does not fit the job, or was written in a newer format. */
  'SANGAM_INCOMPATIBLE_STATE',
  /** A user's function threw, or returned something that it may not. */
  'SANGAM_USER_FUNCTION',
  /** A user's code threw as it called another system, which may be away. See `OutageError`. */
  'SANGAM_OUTAGE',
  /** Something that the job needs is out of reach for now. */
  'SANGAM_UNAVAILABLE',
  /** A newer attempt or job manager has taken over. */
  'SANGAM_FENCED',
  /** A request to a server was refused. */
  'SANGAM_REFUSED',
  /** A command or call was used wrongly. */
  'SANGAM_USAGE',
] as const;

export type ErrorCode = (typeof ERROR_CODES)[number];

/** An error whose message is written for the user: what happened, where, and what to do. */
export class SangamError extends Error {
  override readonly name = 'SangamError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/**
 * What an operator throws when a user's call to another system has failed: a custom source or sink, or an asynchronous
 * function whose retries are spent. Throwing it, or any error with the code SANGAM_OUTAGE, is all that an operator has
 * to do. The job then restarts with backoff for `--outage-timeout` if the operator has ever worked, and otherwise fails
 * as for any exception. Users see the failure as SANGAM_USER_FUNCTION, with the stack of `cause`.
 */
export class OutageError extends SangamError {
  constructor(
    message: string,
    /**
     * The operator's id, and whether one of its calls is known to have succeeded. `isStuck` says that it has not got past
     * the records that it was restored with, however far the sources have come.
     */
    readonly origin: { readonly operator: string; readonly hasWorked: boolean; readonly isStuck?: boolean },
    options?: ErrorOptions,
  ) {
    super('SANGAM_OUTAGE', message, options);
  }
}

/** Goes by the code, since a job's bundle holds its own copy of the class. */
export function isSangamError(error: unknown, code?: ErrorCode): error is SangamError {
  if (!(error instanceof Error) || !('code' in error)) return false;
  return code === undefined ? ERROR_CODES.some((known) => known === error.code) : error.code === code;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
