import { AsyncResource } from 'node:async_hooks';
import { types } from 'node:util';
import { formatCount, type Logger, SangamError } from '@sangam/base';
import { isPlainObject, preview } from '@sangam/records';
import { synchronous } from './user-function.ts';

/** Nothing can pause inside a call, so all that it emits is in memory at once. */
export const MAX_EMITS_PER_CALL = 2_000_000;

const WATCHED_CALLS = 16;

/** Node numbers its timers, sockets and requests, so a gap between two numbers shows that one was made. */
const nextAsyncId = (): number => new AsyncResource('SangamProbe').asyncId();

/** Where mistakes in a user's function are told. */
export interface Supervision {
  readonly log: Logger;
  /** Ends the attempt, also from outside its tasks. */
  fail(error: unknown): void;
  /** Under test, every call is checked for what is otherwise only sampled. */
  readonly isThorough: boolean;
}

/** Follows the calls of one node's function, to catch the mistakes that would otherwise lose results without a word. */
export class Calls {
  /** Whether it has been called as a process function. */
  hasCalled = false;
  /** Whether one of its first calls has started a timer, a request or the like. */
  hasStartedWork = false;
  private callsToWatch = WATCHED_CALLS;
  private asyncIdAtBegin = 0;
  private isOpen = false;
  private emits = 0;
  private hasEmitted = false;
  private readonly warned = new Set<string>();

  constructor(
    private readonly operatorId: string,
    readonly supervision: Supervision,
  ) {}

  /** Whether it has been called, and has never given anything through its context. */
  get isSilent(): boolean {
    return this.hasCalled && !this.hasEmitted;
  }

  begin(): void {
    this.isOpen = true;
    this.emits = 0;
    if (this.callsToWatch > 0) {
      this.callsToWatch--;
      this.asyncIdAtBegin = nextAsyncId();
    }
  }

  end(): void {
    this.isOpen = false;
  }

  /** Ends the call of a process function, whose result nothing reads. */
  endProcess(result: unknown): void {
    this.isOpen = false;
    this.hasCalled = true;
    if (this.asyncIdAtBegin !== 0) {
      this.hasStartedWork ||= nextAsyncId() > this.asyncIdAtBegin + 1;
      this.asyncIdAtBegin = 0;
    }
    if (result === undefined) return;
    synchronous(this.operatorId, result);
    if (this.emits > 0 || this.warned.has('ignored') || !looksLikeResult(result)) return;
    this.warnOnce(
      'ignored',
      `returned ${preview(result, 80)}, which is ignored. A process function gives results with ctx.emit(). To ` +
        'return them, use map or flatMap.',
    );
  }

  /** Counts a result given through the context. After the call it fails the job, with nobody to throw to. */
  admits(method: 'emit' | 'output'): boolean {
    if (!this.isOpen) {
      this.supervision.fail(this.usedTooLate(`ctx.${method}()`));
      return false;
    }
    this.hasEmitted = true;
    if (++this.emits <= MAX_EMITS_PER_CALL) return true;
    throw this.failWith(
      new SangamError(
        'SANGAM_LIMIT',
        `The function of "${this.operatorId}" called ctx.emit() or ctx.output() more than ` +
          `${formatCount(MAX_EMITS_PER_CALL)} times in one call, and all of that has to fit in memory. Emit one ` +
          'record that describes the results, and expand it in a flatMap with a generator, which is read only as ' +
          'fast as its results are taken.',
      ),
    );
  }

  /** Refuses the use of something that is valid only during a call. */
  requireOpen(what: string): void {
    if (!this.isOpen) throw this.refuseLateUse(what);
  }

  /** Fails the job, and gives the error to throw. */
  refuseLateUse(what: string): SangamError {
    return this.failWith(this.usedTooLate(what));
  }

  /** `rest` goes on from "The function of …". */
  warnOnce(topic: string, rest: string): void {
    if (this.warned.has(topic)) return;
    this.warned.add(topic);
    this.supervision.log.warn({ operator: this.operatorId }, `The function of "${this.operatorId}" ${rest}`);
  }

  /** The user's code may catch what is thrown. */
  private failWith(error: SangamError): SangamError {
    this.supervision.fail(error);
    return error;
  }

  private usedTooLate(what: string): SangamError {
    return new SangamError(
      'SANGAM_INVALID_JOB',
      `The function of "${this.operatorId}" used ${what} after its call had returned. A context is valid only during ` +
        'the call, and not in a promise, a callback or close(). To wait for something outside the job, use mapAsync.',
    );
  }
}

/** An arrow function also returns what it did last: a test's outcome, or the state that it has set. */
function looksLikeResult(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return typeof value !== 'boolean' && Boolean(value);
  return isPlainObject(value) || Array.isArray(value) || types.isGeneratorObject(value);
}
