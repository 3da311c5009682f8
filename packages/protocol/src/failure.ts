import { isSangamError, messageOf, OutageError } from '@sangam/base';
import { z } from 'zod';

export const failureSchema = z.object({
  /** `never` ends the job at once, `few` after it repeats without progress; `always` restarts it with backoff. */
  retry: z.enum(['never', 'few', 'always']),
  code: z.string(),
  message: z.string(),
  /** The stack of the underlying exception, where it helps: a user's function, or a fault of Sangam's own. */
  stack: z.string().nullable(),
  /** Set where another system may be away. It is no value of `retry`, since released clients know only those three. */
  outage: z
    .object({ operator: z.string().nullable(), hasWorked: z.boolean(), isStuck: z.boolean().optional() })
    .optional(),
});

export type Failure = z.infer<typeof failureSchema>;

export function failureOf(error: unknown): Failure {
  const message = messageOf(error);
  if (!isSangamError(error)) return { retry: 'few', code: 'SANGAM_INTERNAL', message, stack: stackOf(error) };
  const { code } = error;
  if (code === 'SANGAM_USER_FUNCTION') return { retry: 'few', code, message, stack: stackOf(error.cause) };
  if (code === 'SANGAM_OUTAGE') {
    const outage = error instanceof OutageError ? error.origin : { operator: null, hasWorked: false };
    return { retry: 'few', code: 'SANGAM_USER_FUNCTION', message, stack: stackOf(error.cause), outage };
  }
  const passes = code === 'SANGAM_UNAVAILABLE' || code === 'SANGAM_FENCED';
  return { retry: passes ? 'always' : 'never', code, message, stack: null };
}

function stackOf(error: unknown): string | null {
  return (error instanceof Error && error.stack) || null;
}
