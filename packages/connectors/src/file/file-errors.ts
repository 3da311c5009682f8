import { isSangamError, messageOf, SangamError } from '@sangam/base';
import { isRefusal } from '@sangam/storage';

/** What a system error means, for those that trying again cannot fix. */
const LASTING: Readonly<Record<string, string>> = {
  ENOENT: 'it does not exist. On a cluster, every worker must see this path',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the file system is read-only',
  ENOTDIR: 'a part of the path is a file, not a directory',
  EEXIST: 'a file is in the way',
  EISDIR: 'it is a directory',
  ELOOP: 'its symbolic links form a loop',
  ENAMETOOLONG: 'the name is too long',
};

export function codeOf(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}

/** `action` completes "Cannot …". A full disk or a lost mount may pass, so the job restarts after those. */
export function fileError(action: string, cause: unknown): SangamError {
  if (isSangamError(cause)) {
    return isRefusal(cause.cause) ? new SangamError('SANGAM_CONNECTOR', cause.message, { cause }) : cause;
  }
  const meaning = LASTING[codeOf(cause)];
  const code = meaning === undefined ? 'SANGAM_UNAVAILABLE' : 'SANGAM_CONNECTOR';
  return new SangamError(code, `Cannot ${action}: ${meaning ?? messageOf(cause)}.`, { cause });
}

/** For a file that cannot be read as it is. `problem` says why, and what to do. */
export function unreadableFile(name: string, problem: string): SangamError {
  return new SangamError('SANGAM_CONNECTOR', `Cannot read ${name}: ${problem}.`);
}
