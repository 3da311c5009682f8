import { SangamError } from '@sangam/base';
import { checkExposure } from '@sangam/http';
import type { ServerFlags } from './options/flags.ts';

/** Where HTTP is all that listens, the read-only token is guard enough. */
export function checkTokens(flags: ServerFlags, { isHttpOnly = false } = {}): void {
  const { token, readToken } = flags;
  if (readToken !== undefined && readToken === token) {
    throw new SangamError(
      'SANGAM_USAGE',
      'SANGAM_READ_TOKEN equals SANGAM_TOKEN, so it could run code. Give it a value of its own.',
    );
  }
  checkExposure(isHttpOnly ? { ...flags, token: token ?? readToken } : flags);
}
