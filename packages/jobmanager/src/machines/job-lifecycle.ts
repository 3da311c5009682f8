import { type Failure, type FromSlot, hasEnded } from '@sangam/protocol';
import type { Checkpoint } from '@sangam/storage';
import { type AttemptEffect, type AttemptEvent, AttemptMachine } from './attempt-machine.ts';
import type { EndState, JobEffect, JobEvent, JobRequest } from './job-events.ts';
import { JobHistory, type JobRecord } from './job-history.ts';
import { JobRequests } from './job-requests.ts';
import type { Shortage } from './placement.ts';
import { RestartPolicy, rootCause } from './restart-policy.ts';

/** Why an attempt is over: the job ends, it moves to other slots, or something failed. */
type Outcome = EndState | 'moved' | Failure;

type Phase =
  | { readonly name: 'waiting'; shortage: Shortage | null }
  | { readonly name: 'backoff' }
  | { readonly name: 'active'; readonly attempt: AttemptMachine; readonly parallelism: number }
  /** Waiting for every slot to go flushes their output, and lets the first cause of a failure arrive. */
  | { readonly name: 'releasing'; readonly held: Set<number>; outcome: Outcome }
  | { readonly name: 'copying'; readonly state: EndState }
  | { readonly name: 'closing'; readonly state: EndState }
  | { readonly name: 'ended' };

/** Takes one job from its submission to its end, through all its attempts. Only `step` changes its record. */
export class JobLifecycle {
  phase: Phase;
  private readonly history: JobHistory;
  readonly requests: JobRequests;
  private policy = new RestartPolicy();

  constructor(
    private readonly record: JobRecord,
    location: string,
  ) {
    this.history = new JobHistory(record, location);
    this.requests = new JobRequests(record, location);
    this.phase = hasEnded(record.state) ? { name: 'ended' } : { name: 'waiting', shortage: null };
  }

  step(event: JobEvent, now: number): JobEffect[] {
    const { phase, record } = this;
    switch (event.type) {
      case 'recovered':
        return this.recover(event.checkpoint);
      case 'placed':
        return this.begin(event.freshLineage, now);
      case 'short-of-slots':
        return this.wait(event.shortage, now);
      case 'slot':
        return this.receive(event.subtask, event.message, now);
      case 'loaded':
        if (event.checkpoint !== null) this.history.addCheckpoint(event.checkpoint, 0);
        return this.drive(event, now);
      case 'stored':
        return this.drive(event, now);
      case 'timer':
        return phase.name === 'backoff' ? this.requestSlots() : this.drive(event, now);
      case 'failed':
        return this.fail(event.failure);
      case 'worker-leaving':
        return this.drive({ type: 'checkpoint-request', request: 'halt' }, now);
      case 'request':
        return this.serve(event.request, now);
      case 'copied':
        return [
          ...this.requests.copyEnded(event.answer),
          ...(phase.name === 'copying' ? this.end(phase.state, now) : []),
        ];
      case 'cancel':
        return this.cancel(now);
      case 'closed':
        if (phase.name !== 'closing') return [];
        this.phase = { name: 'ended' };
        return [
          { type: 'log', level: 'info', message: `The job has ended as ${phase.state}.` },
          ...this.requests.ended(phase.state),
        ];
      case 'resume':
        Object.assign(record, { state: 'pending', endedAt: null, settings: event.settings, code: event.code });
        this.policy = new RestartPolicy();
        return [{ type: 'log', level: 'info', message: 'The job is resumed.' }, ...this.requestSlots()];
    }
  }

  private recover(checkpoint: Checkpoint | null): JobEffect[] {
    const { record } = this;
    if (record.state === 'running') Object.assign(record, { state: 'restarting', restarts: record.restarts + 1 });
    if (checkpoint !== null) this.history.addCheckpoint(checkpoint, 0);
    return [{ type: 'log', level: 'info', message: 'The job is taken over from storage.' }];
  }

  private requestSlots(): JobEffect[] {
    this.phase = { name: 'waiting', shortage: null };
    return [{ type: 'request-slots' }];
  }

  private wait(shortage: Shortage, now: number): JobEffect[] {
    if (this.phase.name !== 'waiting') return [];
    const isNews = this.phase.shortage === null;
    this.phase.shortage = shortage;
    const why = `it needs ${shortage.needed} slot(s), and ${shortage.free} are free on ${shortage.workers} worker(s)`;
    const news: JobEffect[] = isNews ? [{ type: 'log', level: 'info', message: `The job waits: ${why}.` }] : [];
    return [...news, ...this.stall(why, now)];
  }

  private stall(why: string, now: number): JobEffect[] {
    return this.requests.stopsInPlace ? this.end('stopped', now) : this.requests.stalled(why);
  }

  private begin(freshLineage: string, now: number): JobEffect[] {
    const { settings, importedId } = this.record;
    const attempt = new AttemptMachine({ ...settings, importedId, freshLineage });
    this.phase = { name: 'active', attempt, parallelism: settings.parallelism };
    this.record.reports = [];
    return [{ type: 'deploy' }, ...this.forwardRequest(now)];
  }

  private serve(request: JobRequest, now: number): JobEffect[] {
    const { phase, record } = this;
    this.requests.current = request;
    if (request.type === 'rescale') record.settings = { ...record.settings, parallelism: request.parallelism };
    const saving: JobEffect[] = request.type === 'rescale' ? [{ type: 'save' }] : [];
    if (phase.name === 'waiting') return [...saving, { type: 'request-slots' }];
    if (phase.name === 'backoff') return [...saving, ...this.stall('it waits to restart after a failure', now)];
    if (phase.name !== 'active' || request.type !== 'rescale') return [...saving, ...this.forwardRequest(now)];
    if (phase.parallelism === request.parallelism) return this.requests.running(phase.parallelism);
    return [...saving, ...this.drive({ type: 'checkpoint-request', request: 'halt' }, now)];
  }

  private forwardRequest(now: number): JobEffect[] {
    const request = this.requests.checkpointRequest;
    return request === null ? [] : this.drive({ type: 'checkpoint-request', request }, now);
  }

  private receive(subtask: number, message: FromSlot, now: number): JobEffect[] {
    const { phase, record } = this;
    if (message.type === 'released') {
      if (phase.name !== 'releasing' || !phase.held.delete(subtask) || phase.held.size > 0) return [];
      return [{ type: 'free-slots' }, ...this.conclude(phase.outcome, now)];
    }
    if (message.type === 'event' && message.event.type === 'failed') return this.fail(message.event.failure);
    if (message.type === 'event' && message.event.type === 'report') {
      const others = record.reports.filter((report) => report.subtask !== subtask);
      record.reports = [...others, message.event.report].sort((a, b) => a.subtask - b.subtask);
      return [];
    }
    return this.drive({ type: 'slot', subtask, message }, now);
  }

  private drive(event: AttemptEvent, now: number): JobEffect[] {
    if (this.phase.name !== 'active') return [];
    const { attempt, parallelism } = this.phase;
    return attempt.step(event, now).flatMap((effect) => this.follow(effect, parallelism, now));
  }

  private follow(effect: AttemptEffect, parallelism: number, now: number): JobEffect[] {
    switch (effect.type) {
      case 'running':
        Object.assign(this.record, { state: 'running', runningSince: now });
        return [
          { type: 'log', level: 'info', message: `The job runs with parallelism ${parallelism}.` },
          { type: 'save' },
          ...this.requests.running(parallelism),
        ];
      case 'completed':
        return this.completed(effect.checkpoint, effect.durationMs);
      case 'settled': {
        const { checkpoint, isLast } = effect;
        const unasked = checkpoint.drained ? 'finished' : 'moved';
        const releasing = isLast ? this.release(this.requests.stopsAt(checkpoint) ? 'stopped' : unasked) : [];
        return [...this.requests.settled(checkpoint, isLast), ...releasing];
      }
      default:
        return [effect];
    }
  }

  private completed(checkpoint: Checkpoint, durationMs: number): JobEffect[] {
    const isFirst = this.record.checkpoints.length === 0 && checkpoint.kind === 'periodic';
    this.history.addCheckpoint(checkpoint, durationMs);
    if (checkpoint.kind !== 'start') this.policy.progressed();
    const effects: JobEffect[] = [{ type: 'log', level: 'debug', message: `Checkpoint ${checkpoint.id} is complete.` }];
    // A savepoint is copied from an earlier checkpoint, whose files must stay until that is done.
    if (this.requests.current?.type !== 'savepoint') effects.push({ type: 'sweep', checkpoint });
    return isFirst ? [...effects, { type: 'save' }] : effects;
  }

  private fail(failure: Failure): JobEffect[] {
    const { phase } = this;
    if (phase.name === 'active') return this.release(failure);
    if (phase.name === 'releasing' && typeof phase.outcome === 'object') {
      phase.outcome = rootCause(phase.outcome, failure);
    }
    return [];
  }

  private cancel(now: number): JobEffect[] {
    const { phase } = this;
    if (phase.name === 'active') return this.release('cancelled');
    if (phase.name === 'waiting' || phase.name === 'backoff') return this.end('cancelled', now);
    if (phase.name !== 'releasing') return [];
    if (phase.outcome !== 'finished' && phase.outcome !== 'stopped') phase.outcome = 'cancelled';
    // A slot that leaves gracefully can wait for ever on printed rows that nobody reads.
    return [{ type: 'send', to: 'all', message: { type: 'release', urgent: true } }];
  }

  private release(outcome: Outcome): JobEffect[] {
    if (this.phase.name !== 'active') return [];
    const held = new Set(Array.from({ length: this.phase.parallelism }, (_, subtask) => subtask));
    this.phase = { name: 'releasing', held, outcome };
    const hasFailed = typeof outcome === 'object';
    if (hasFailed ? outcome.retry !== 'never' : outcome === 'moved') this.record.state = 'restarting';
    return [{ type: 'send', to: 'all', message: { type: 'release', urgent: hasFailed || outcome === 'cancelled' } }];
  }

  private conclude(outcome: Outcome, now: number): JobEffect[] {
    if (outcome === 'moved') return this.requestSlots();
    if (typeof outcome === 'string') return this.end(outcome, now);
    this.history.addFailure(outcome, now);
    const delayMs = this.policy.delayAfter(outcome, now);
    const fields = { failure: outcome.code };
    if (delayMs === null) {
      return [{ type: 'log', level: 'error', fields, message: outcome.message }, ...this.end('failed', now)];
    }
    this.record.restarts += 1;
    this.phase = { name: 'backoff' };
    const message = `The job restarts ${delayMs === 0 ? 'now' : `in ${delayMs} ms`}. ${outcome.message}`;
    const noted: JobEffect[] = [{ type: 'log', level: 'warn', fields, message }, { type: 'save' }];
    if (delayMs === 0) return [...noted, ...this.requestSlots()];
    return [...noted, { type: 'wake', delayMs }, ...this.stall('it fails again and again', now)];
  }

  private end(state: EndState, now: number): JobEffect[] {
    if (this.requests.isCopying) {
      this.phase = { name: 'copying', state };
      return [];
    }
    this.phase = { name: 'closing', state };
    Object.assign(this.record, { state, endedAt: now });
    return [{ type: 'close' }];
  }
}
