import { broken } from '@sangam/base';
import type { Checkpoint } from '@sangam/storage';
import type { CheckpointRequest } from './checkpoint-coordinator.ts';
import type { Answer, EndState, JobEffect, JobRequest } from './job-events.ts';
import type { JobRecord } from './job-history.ts';

/** Follows a client's request through as many attempts as it takes, and answers it once. */
export class JobRequests {
  current: JobRequest | null = null;
  isCopying = false;
  private copied: Answer | null = null;

  constructor(
    private readonly record: Readonly<JobRecord>,
    private readonly location: string,
  ) {}

  /** What an attempt that is set up as requested has yet to do. */
  get checkpointRequest(): CheckpointRequest | null {
    if (this.current?.type === 'stop') return this.current.drain ? 'drain' : 'halt';
    return this.current?.type === 'savepoint' && !this.isCopying ? 'savepoint' : null;
  }

  /** Whether the last checkpoint of an attempt is the one that a stop waits for. */
  stopsAt(checkpoint: Checkpoint): boolean {
    return this.current?.type === 'stop' && this.current.drain === checkpoint.drained;
  }

  settled(checkpoint: Checkpoint, isLast: boolean): JobEffect[] {
    const { current } = this;
    if (current === null || current.type === 'rescale' || current.to === null || this.isCopying) return [];
    if (current.type === 'stop' ? !(isLast && this.stopsAt(checkpoint)) : checkpoint.drained) return [];
    this.isCopying = true;
    return [{ type: 'copy', checkpoint, to: current.to }];
  }

  copyEnded(answer: Answer): JobEffect[] {
    this.isCopying = false;
    if (this.current?.type === 'savepoint') return this.answer(answer);
    this.copied = answer;
    return [];
  }

  running(parallelism: number): JobEffect[] {
    const isDone = this.current?.type === 'rescale' && this.current.parallelism === parallelism;
    return isDone ? this.answer({ location: this.location }) : [];
  }

  /** Whether a job that cannot run for now should end as stopped, with the checkpoint that it has. */
  get stopsInPlace(): boolean {
    return this.current?.type === 'stop' && this.current.to === null && !this.current.drain;
  }

  /** The job cannot run for now. */
  stalled(why: string): JobEffect[] {
    if (this.current === null || this.isCopying) return [];
    if (this.current.type === 'rescale') return this.answer({ location: this.location });
    return this.refuse(`is not running: ${why}. Try again when it is, or use "sangam stop" without options.`);
  }

  ended(state: EndState): JobEffect[] {
    if (this.current === null) return [];
    if (this.current.type !== 'stop' || state !== 'stopped') {
      const cause =
        state === 'failed' ? ` ${(this.record.failures.at(-1) ?? broken('a failed job has a failure')).message}` : '';
      return this.refuse(`ended as ${state} before the ${this.current.type} was done.${cause}`);
    }
    if (this.record.storedId === null) return this.refuse('has stopped. It never ran, so there is no savepoint.');
    const answer = this.copied ?? { location: this.location };
    if ('location' in answer) return this.answer(answer);
    return this.refuse(`has stopped, and its savepoint is at ${this.location}. Copying it failed: ${answer.refusal}`);
  }

  private refuse(what: string): JobEffect[] {
    return this.answer({ refusal: `The job "${this.record.settings.graph.name}" ${what}` });
  }

  private answer(answer: Answer): JobEffect[] {
    this.current = null;
    this.copied = null;
    return [{ type: 'answer', answer }];
  }
}
