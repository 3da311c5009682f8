import { type Failure, type FromSlot, hasEnded } from '@sangam/protocol';
import type { Checkpoint } from '@sangam/storage';
import { type AttemptEffect, type AttemptEvent, AttemptMachine } from './attempt-machine.ts';
import { type EndState, type JobEffect, type JobEvent, type JobRequest, note, type Upgrade } from './job-events.ts';
import { JobHistory, type JobRecord } from './job-history.ts';
import { JobRequests } from './job-requests.ts';
import { JobRestarts } from './job-restarts.ts';
import { JobUpgrades } from './job-upgrades.ts';
import { describeShortage, type Shortage, type Tenure } from './placement.ts';
import { rootCause } from './restart-policy.ts';

/** How long a displaced job waits for the checkpoint of one that has its slots. */
const EVICTION_GRACE_MS = 10_000;

/** Why an attempt is over: the job ends, it moves to other slots, or something failed. */
type Outcome = EndState | 'moved' | Failure;

type Phase =
  | { readonly name: 'waiting'; shortage: Shortage | null }
  | { readonly name: 'backoff' }
  | { readonly name: 'active'; readonly attempt: AttemptMachine; readonly parallelism: number; isMoving?: true }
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
  readonly upgrades: JobUpgrades;
  /** Null until this job manager has placed the job. */
  tenure: Tenure | null = null;
  isEvicted = false;
  private restarts: JobRestarts;

  constructor(
    private readonly record: JobRecord,
    location: string,
  ) {
    this.history = new JobHistory(record, location);
    this.requests = new JobRequests(record, location);
    this.upgrades = new JobUpgrades(record);
    this.restarts = new JobRestarts(record);
    this.phase = hasEnded(record.state) ? { name: 'ended' } : { name: 'waiting', shortage: null };
  }

  step(event: JobEvent, now: number): JobEffect[] {
    const { phase, record } = this;
    switch (event.type) {
      case 'recovered':
        return this.recover(event.checkpoint);
      case 'admitted':
        return this.upgrades.startTrial();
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
        return phase.name === 'active' ? (this.upgrades.stored(event.checkpoint, now) ?? this.drive(event, now)) : [];
      case 'timer':
        return phase.name === 'backoff' ? this.requestSlots() : this.drive(event, now);
      case 'failed':
        return this.fail(event.failure);
      case 'worker-leaving':
        return this.move(
          `the ${event.worker === null ? 'job manager' : `worker ${event.worker}`} is shutting down`,
          now,
        );
      case 'evicted':
        return this.evict(event.by, now);
      case 'upgrade':
        return this.upgrade(event.upgrade, now);
      case 'deadline':
        return this.passDeadline(now);
      case 'scheduled-savepoint':
        record.lastScheduledSavepoint = { at: now, location: event.location };
        return [{ type: 'save' }];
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
        return this.requests.ended(phase.state);
      case 'resume':
        this.upgrades.install(event.version, 'pending');
        return [note('The job is resumed.'), ...this.startAfresh()];
    }
  }

  private recover(checkpoint: Checkpoint | null): JobEffect[] {
    const { record } = this;
    if (record.state === 'running') Object.assign(record, { state: 'restarting', restarts: record.restarts + 1 });
    if (checkpoint !== null) this.history.addCheckpoint(checkpoint, 0);
    return [note('The job is taken over from storage.'), ...this.upgrades.startTrial()];
  }

  /** Another version, or the same after a pause, does not answer for the failures before it. */
  private startAfresh(): JobEffect[] {
    this.restarts = new JobRestarts(this.record);
    return this.requestSlots();
  }

  private move(why: string, now: number): JobEffect[] {
    const { phase } = this;
    // Each of its slots on a worker that leaves tells of that.
    if (phase.name !== 'active' || phase.isMoving) return [];
    phase.isMoving = true;
    return [note(`The job moves, since ${why}.`), ...this.drive({ type: 'checkpoint-request', request: 'halt' }, now)];
  }

  private evict(by: string, now: number): JobEffect[] {
    this.isEvicted = true;
    const moving = this.move(`its slots go back to the job ${by}, which has lost its own`, now);
    const hasDeadline = this.upgrades.pending !== null || this.record.trial !== null;
    return hasDeadline ? moving : [...moving, { type: 'set-deadline', delayMs: EVICTION_GRACE_MS }];
  }

  private upgrade(upgrade: Upgrade, now: number): JobEffect[] {
    const { phase, upgrades } = this;
    const announced = upgrades.announce(upgrade, now);
    if (phase.name === 'releasing') return announced;
    if (phase.name !== 'active') return [...announced, ...upgrades.swap(), ...this.startAfresh()];
    if (this.record.state !== 'running') return [...announced, ...this.release('moved')];
    return [...announced, ...this.drive({ type: 'checkpoint-request', request: 'halt' }, now)];
  }

  private passDeadline(now: number): JobEffect[] {
    const { phase, upgrades } = this;
    if (this.record.trial === null) {
      if (upgrades.pending === null && !this.isEvicted) return [];
      const given = note('The job is slow to take a checkpoint, and will go on from the latest that it has.');
      return [given, ...this.release('moved'), ...this.hurry()];
    }
    const shortage = phase.name === 'waiting' ? phase.shortage : null;
    const failure = upgrades.overdue(shortage && describeShortage(shortage));
    if (phase.name === 'active') return this.release(failure);
    if (phase.name !== 'releasing') return this.rollBack(failure, now);
    if (phase.outcome !== 'cancelled') phase.outcome = failure;
    return this.hurry();
  }

  private rollBack(failure: Failure, now: number): JobEffect[] {
    const isNewJob = this.record.trial?.previous === null;
    const { effects, end } = this.upgrades.rollBack(failure, now);
    if (isNewJob) return [...effects, ...this.giveUp(failure, now)];
    return [...effects, ...(end === null ? this.startAfresh() : this.end(end, now))];
  }

  private requestSlots(): JobEffect[] {
    this.phase = { name: 'waiting', shortage: null };
    return [{ type: 'request-slots' }];
  }

  private wait(shortage: Shortage, now: number): JobEffect[] {
    if (this.phase.name !== 'waiting') return [];
    const isNews = this.phase.shortage === null;
    this.phase.shortage = shortage;
    const why = describeShortage(shortage);
    const news = isNews ? [note(`The job waits: ${why}.`)] : [];
    return [...news, ...this.upgrades.shortOfSlots(now), ...this.stall(why, now)];
  }

  private stall(why: string, now: number): JobEffect[] {
    return this.requests.stopsInPlace ? this.end('stopped', now) : this.requests.stalled(why);
  }

  private begin(freshLineage: string, now: number): JobEffect[] {
    const { settings, importedId, state, trial } = this.record;
    const attempt = new AttemptMachine({ ...settings, importedId, freshLineage, isHeld: trial !== null });
    const hasWaited = state === 'pending' && this.phase.name === 'waiting' && this.phase.shortage !== null;
    if (state === 'pending' || this.tenure === null) this.tenure = { since: now, hasWaited };
    this.upgrades.attemptBegins();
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
    return [...saving, ...this.move(`it is rescaled from ${phase.parallelism} to ${request.parallelism}`, now)];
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
      const isDue = this.upgrades.reported(message.event.report, now);
      return isDue ? this.drive({ type: 'checkpoint-request', request: 'savepoint' }, now) : [];
    }
    return this.drive({ type: 'slot', subtask, message }, now);
  }

  private drive(event: AttemptEvent, now: number): JobEffect[] {
    if (this.phase.name !== 'active') return [];
    // A checkpoint would end a trial that has shown nothing yet, and its next attempt starts from the same place anyway.
    const isHalt = event.type === 'checkpoint-request' && event.request === 'halt';
    if (isHalt && this.record.trial !== null) return this.release('moved');
    const { attempt, parallelism } = this.phase;
    return attempt.step(event, now).flatMap((effect) => this.follow(effect, parallelism, now));
  }

  private follow(effect: AttemptEffect, parallelism: number, now: number): JobEffect[] {
    switch (effect.type) {
      case 'running':
        Object.assign(this.record, { state: 'running', runningSince: now });
        this.upgrades.isSettling = false;
        return [
          note(`The job runs with parallelism ${parallelism}.`),
          { type: 'save' },
          ...this.requests.running(parallelism),
        ];
      case 'completed':
        return this.completed(effect.checkpoint, effect.durationMs);
      case 'settled': {
        const { checkpoint, isLast } = effect;
        if (!isLast) this.upgrades.isSettling = false;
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
    const effects = this.restarts.completed(checkpoint);
    if (this.record.pinnedId !== null) return effects;
    this.history.addCheckpoint(checkpoint, durationMs);
    effects.push({ type: 'log', level: 'debug', message: `Checkpoint ${checkpoint.id} is complete.` });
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
    return this.hurry();
  }

  /** A slot that leaves gracefully can wait for ever on printed rows that nobody reads. */
  private hurry(): JobEffect[] {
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
    const { record, upgrades } = this;
    if (typeof outcome === 'string' && outcome !== 'moved') return this.end(outcome, now);
    if (this.isEvicted) record.state = 'pending';
    this.isEvicted = false;
    if (upgrades.pending !== null) {
      const told = outcome === 'moved' ? [] : [note(`The old version has failed meanwhile. ${outcome.message}`)];
      return [...told, ...upgrades.swap(), ...this.startAfresh()];
    }
    if (outcome !== 'moved')
      return upgrades.isFatal(outcome) ? this.rollBack(outcome, now) : this.restart(outcome, now);
    this.restarts.moved();
    return this.requestSlots();
  }

  private giveUp(failure: Failure, now: number): JobEffect[] {
    this.history.addFailure(failure, now);
    const { code, message } = failure;
    return [{ type: 'log', level: 'error', fields: { failure: code }, message }, ...this.end('failed', now)];
  }

  private restart(cause: Failure, now: number): JobEffect[] {
    const { delayMs, failure } = this.restarts.failed(cause, now);
    if (delayMs === null) return this.record.trial === null ? this.giveUp(failure, now) : this.rollBack(failure, now);
    this.history.addFailure(failure, now);
    this.upgrades.isSettling = false;
    const fields = { failure: failure.code };
    this.record.restarts += 1;
    this.phase = { name: 'backoff' };
    const message = `The job restarts ${delayMs === 0 ? 'now' : `in ${delayMs} ms`}. ${failure.message}`;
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
    this.isEvicted = false;
    // The entry comes first, so that it is stored with the record.
    return [...this.upgrades.ended(state, now), note(`The job has ended as ${state}.`), { type: 'close' }];
  }
}
