// A job may skip its bad records, so an error that is not the record's own must never be taken for one.
import { isSangamError, messageOf } from './errors.ts';
import { isBrokenInvariant } from './invariant.ts';

/**
 * Why a record is bad, from what Sangam's own decoding threw. Anything else is thrown on: a broken invariant, a slip of
 * the code such as a TypeError, an outage or a mistake in the job.
 */
export function reasonOf(error: unknown): string {
  if (causesOf(error).some(isFault)) throw error;
  return messageOf(error);
}

/** The same for a user's schema or function, where a TypeError is how a record without a field usually shows. */
export function userReasonOf(error: unknown): string {
  const isNoReason = (cause: Error): boolean => isBrokenInvariant(cause) || isSangamError(cause, 'SANGAM_INVALID_JOB');
  if (causesOf(error).some(isNoReason)) throw error;
  return messageOf(error);
}

function isFault(error: Error): boolean {
  if (isSangamError(error)) return error.code !== 'SANGAM_BAD_RECORD' && error.code !== 'SANGAM_LIMIT';
  // A strict TextDecoder reports bad bytes as a TypeError.
  if (error instanceof TypeError) return Reflect.get(error, 'code') !== 'ERR_ENCODING_INVALID_ENCODED_DATA';
  return error instanceof ReferenceError || isBrokenInvariant(error);
}

function causesOf(error: unknown): Error[] {
  const causes: Error[] = [];
  for (let cause = error; cause instanceof Error && !causes.includes(cause); cause = cause.cause) causes.push(cause);
  return causes;
}
