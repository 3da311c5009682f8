import type { S3ServiceException } from '@aws-sdk/client-s3';

/** S3 and its imitators send these with a status of 400 or 403, as if the request were at fault. */
const PASSING_CODES = new Set([
  'BadDigest',
  'BandwidthLimitExceeded',
  'IncompleteBody',
  'InternalError',
  'OperationAborted',
  'PriorRequestNotComplete',
  'RequestLimitExceeded',
  'RequestThrottled',
  'RequestTimeout',
  'RequestTimeoutException',
  'SlowDown',
  'Throttling',
  'ThrottlingException',
  'XAmzContentSHA256Mismatch',
]);
/** The SDK may have corrected its clock or renewed its credentials by the next try. */
const MENDABLE_CODES = new Set(['ExpiredToken', 'RequestExpired', 'RequestTimeTooSkewed', 'TokenRefreshRequired']);
/** 409 is how S3 answers a conditional write that meets another under way. */
const PASSING_STATUSES = [408, 409, 429];
const NOT_IMPLEMENTED = 501;

export function isAnswer(error: unknown): error is S3ServiceException {
  return error instanceof Error && '$fault' in error && '$metadata' in error;
}

export function statusOf(error: unknown): number | undefined {
  return isAnswer(error) ? error.$metadata.httpStatusCode : undefined;
}

/** Whether trying again may help. A `doubtful` error is most likely one of set-up, which the user should hear of soon. */
export function outlookOf(error: unknown): 'passing' | 'doubtful' | 'lasting' {
  if (!isAnswer(error)) return isOfSetUp(error) ? 'doubtful' : 'passing';
  if (PASSING_CODES.has(error.name)) return 'passing';
  if (MENDABLE_CODES.has(error.name)) return 'doubtful';
  const status = statusOf(error) ?? 500;
  return (status >= 500 && status !== NOT_IMPLEMENTED) || PASSING_STATUSES.includes(status) ? 'passing' : 'lasting';
}

function isOfSetUp(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  const code = 'code' in error ? String(error.code) : '';
  return (
    error.name === 'CredentialsProviderError' ||
    error.message === 'Region is missing' ||
    /ENOTFOUND|CERT|INVALID_URL|EPROTO/.test(code)
  );
}

/** Whether S3 has said no, as to a bucket that does not exist or a missing right. */
export function isRefusal(error: unknown): boolean {
  return outlookOf(error) === 'lasting';
}
