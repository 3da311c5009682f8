import { isSangamError, messageOf } from '@sangam/base';
import { z } from 'zod';

export const failureSchema = z.object({
  /** `never` ends the job at once, `few` after it repeats without progress; `always` restarts it with backoff. */
  retry: z.enum(['never', 'few', 'always']),
  code: z.string(),
  message: z.string(),
  /** The stack of the underlying exception, where it helps: a user's function, or a fault of Sangam's own. */
  stack: z.string().nullable(),
});

export type Failure = z.infer<typeof failureSchema>;

export function failureOf(error: unknown): Failure {
  const message = messageOf(error);
  if (!isSangamError(error)) return { retry: 'few', code: 'SANGAM_INTERNAL', message, stack: stackOf(error) };
  const { code } = error;
  if (code === 'SANGAM_USER_FUNCTION') return { retry: 'few', code, message, stack: stackOf(error.cause) };
  const passes = code === 'SANGAM_UNAVAILABLE' || code === 'SANGAM_FENCED';
  return { retry: passes ? 'always' : 'never', code, message, stack: null };
}

function stackOf(error: unknown): string | null {
  return (error instanceof Error && error.stack) || null;
}
