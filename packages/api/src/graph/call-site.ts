import type { SangamError } from '@sangam/base';
import { invalidJob } from '../checks.ts';

/** Remembers where a call was made, for a fault that shows only once the whole job is known. */
export class CallSite {
  readonly #trace = new Error();

  /** An error whose stack points at the remembered call. */
  refuse(message: string): SangamError {
    const error = invalidJob(message);
    const frames = this.#trace.stack?.split('\n').slice(1) ?? [];
    error.stack = [`${error.name}: ${message}`, ...frames].join('\n');
    return error;
  }
}
