import { broken, messageOf, SangamError } from '@sangam/base';
import { compilePlan } from '@sangam/plan';
import { failureOf, hasEnded, type JobStatus } from '@sangam/protocol';
import type { Checkpoint } from '@sangam/storage';
import { AttemptHost } from './attempt-host.ts';
import type { JobManagerContext } from './context.ts';
import { JobLog } from './job-log.ts';
import type { Answer, JobEffect, JobEvent, JobRequest } from './machines/job-events.ts';
import type { JobRecord } from './machines/job-history.ts';
import { JobLifecycle } from './machines/job-lifecycle.ts';
import type { Demand, Offer } from './machines/placement.ts';
import { RecordWriter } from './record-writer.ts';
import type { SampleCollector } from './sample-collector.ts';
import { SavepointScheduler } from './savepoint-scheduler.ts';
import type { JobDirectory, StoredJob } from './storage/job-directory.ts';
import { copyCheckpoint } from './storage/savepoints.ts';

const LINEAGE_BYTES = 8;
const STORED_LOG_ENTRIES = 100;

/** Feeds a job's lifecycle its events, and carries out the effects. */
export class JobHost {
  readonly record: Readonly<JobRecord>;
  readonly log: JobLog;
  readonly lifecycle: JobLifecycle;
  readonly recordWriter: RecordWriter;
  /** While set, the job is being replaced or removed in storage, and must not be placed. */
  isLocked = false;
  private attempt: AttemptHost | undefined;
  private attempts = 0;
  private readonly scheduler: SavepointScheduler;
  private cancelTimer = (): void => {};
  private cancelDeadline = (): void => {};
  private onAnswer = (_answer: Answer): void => {};
  /** Each is called after every event. */
  private readonly waiters = new Set<() => void>();
  /** Shown until the end of the job is durable. */
  private liveState: JobStatus['state'] = 'pending';

  constructor(
    { record, log }: NonNullable<StoredJob>,
    readonly directory: JobDirectory,
    private readonly context: JobManagerContext,
  ) {
    const { clock, epoch } = context;
    this.record = record;
    const logger = context.log.child({ job: record.id, jobName: record.settings.graph.name });
    this.log = new JobLog(log, epoch.number, clock, logger);
    this.lifecycle = new JobLifecycle(record, directory.storage.location);
    const current = (): StoredJob => ({ record, log: this.log.after(-1).slice(-STORED_LOG_ENTRIES) });
    this.recordWriter = new RecordWriter(directory, current, context);
    this.scheduler = new SavepointScheduler(this, context);
  }

  get hasEnded(): boolean {
    return this.lifecycle.phase.name === 'ended';
  }

  /** Whether it has ended in a way that leaves nothing to go on from. */
  get isFinishedOrCancelled(): boolean {
    return this.record.state === 'finished' || this.record.state === 'cancelled';
  }

  /** Whether it is in the middle of a request, a deploy or its end. */
  get isBusy(): boolean {
    const { phase, requests, upgrades } = this.lifecycle;
    const isEnding = phase.name === 'copying' || phase.name === 'closing';
    return isEnding || requests.current !== null || upgrades.isUnderWay;
  }

  /** Undefined unless its slots are running. */
  get samples(): SampleCollector | undefined {
    const isRunning = this.lifecycle.phase.name === 'active' && this.record.state === 'running';
    return isRunning ? this.placedAttempt.samples : undefined;
  }

  /** How many of its slots are on these workers. */
  slotsOn(offers: readonly Offer[]): number {
    const { name } = this.lifecycle.phase;
    if (name !== 'active' && name !== 'releasing') return 0;
    return this.placedAttempt.leases.filter(({ worker }) => offers.some((offer) => offer.worker === worker)).length;
  }

  demand(offers: readonly Offer[]): Demand {
    const { id, settings, state } = this.record;
    const { phase, upgrades } = this.lifecycle;
    const hasHadSlots = phase.name === 'active' || state === 'running' || state === 'restarting';
    return {
      job: id,
      slots: phase.name === 'waiting' && !this.isLocked ? settings.parallelism : 0,
      owed: hasHadSlots ? Math.max(0, upgrades.mostSlots - this.slotsOn(offers)) : 0,
    };
  }

  place(workers: readonly string[]): void {
    const { epoch, randomHex } = this.context;
    this.attempt = new AttemptHost(this, { epoch: epoch.number, number: ++this.attempts }, workers, this.context);
    this.dispatch({ type: 'placed', freshLineage: randomHex(LINEAGE_BYTES) });
  }

  dispatch(event: JobEvent): void {
    if (this.context.closing.aborted) return;
    if (!hasEnded(this.record.state)) this.liveState = this.record.state;
    for (const effect of this.decide(event)) this.perform(effect);
    this.wakeWaiters();
    this.scheduler.review();
  }

  /** `check` may refuse it, at the moment when it would be served. */
  async request(request: JobRequest, check = (): void => {}): Promise<string> {
    // Its user did not ask for a scheduled savepoint, and should not be turned away for one.
    while (this.scheduler.taking !== null) await this.scheduler.taking;
    this.refuseIfEnded();
    if (this.lifecycle.upgrades.isUnderWay) throw this.refusal('is busy with a deploy. Try again when that is done.');
    const { current } = this.lifecycle.requests;
    if (current !== null) throw this.refusal(`is busy with a ${current.type}. Try again when that is done.`);
    check();
    const answer = await new Promise<Answer>((resolve) => {
      this.onAnswer = resolve;
      this.dispatch({ type: 'request', request });
    });
    await this.recordWriter.saved();
    this.context.closing.throwIfAborted();
    if ('refusal' in answer) throw new SangamError('SANGAM_REFUSED', answer.refusal);
    return answer.location;
  }

  refuseIfEnded(): void {
    this.context.closing.throwIfAborted();
    if (this.hasEnded) throw this.refusal(`has already ended as ${this.record.state}.`);
  }

  refusal(what: string): SangamError {
    return new SangamError(
      'SANGAM_REFUSED',
      `The job "${this.record.settings.graph.name}" (${this.record.id}) ${what}`,
    );
  }

  async wait(abandoned?: AbortSignal): Promise<JobStatus> {
    await this.until(() => this.hasEnded, abandoned);
    return this.status();
  }

  /** Rejects if the job manager closes first, or the signal aborts. */
  until(isDone: () => boolean, abandoned?: AbortSignal): Promise<void> {
    const { closing } = this.context;
    return new Promise((resolve, reject) => {
      const look = (): void => {
        const ended = [closing, abandoned].find((signal) => signal?.aborted);
        if (isDone()) resolve();
        else if (ended !== undefined) reject(ended.reason);
        else return;
        this.waiters.delete(look);
        abandoned?.removeEventListener('abort', look);
      };
      this.waiters.add(look);
      abandoned?.addEventListener('abort', look);
      look();
    });
  }

  status(): JobStatus {
    const { id, settings, restarts, submittedAt, runningSince, checkpoints, failures, reports } = this.record;
    const { lastDeploy, lastScheduledSavepoint } = this.record;
    const { graph, checkpointIntervalMs } = settings;
    const { phase } = this.lifecycle;
    const isClosing = phase.name === 'closing';
    const placed = phase.name === 'active' || phase.name === 'releasing' ? this.placedAttempt : undefined;
    const plan = placed?.plan ?? compilePlan(graph, settings.parallelism, settings.keyGroups);
    return {
      id,
      name: graph.name,
      state: isClosing ? this.liveState : this.record.state,
      parallelism: plan.parallelism,
      restarts,
      submittedAt,
      runningSince,
      endedAt: isClosing ? null : this.record.endedAt,
      waitingForSlots: phase.name === 'waiting' ? phase.shortage : null,
      checkpointIntervalMs,
      lastCheckpoint: checkpoints.at(-1) ?? null,
      checkpoints,
      pendingCheckpoint: phase.name === 'active' ? phase.attempt.pendingCheckpoint : null,
      failures,
      graph,
      plan,
      reports,
      slots: placed?.leases.map(({ worker, usage }, subtask) => ({ subtask, worker, usage: usage() })) ?? [],
      isDeploying: this.lifecycle.upgrades.isUnderWay,
      lastDeploy: lastDeploy && { at: lastDeploy.at, error: lastDeploy.error },
      lastScheduledSavepoint,
    };
  }

  /** Called when the job manager closes. The job stays in storage as it is. */
  abandon(): void {
    this.cancelTimer();
    this.cancelDeadline();
    this.attempt?.samples.close();
    this.onAnswer({ refusal: 'The job manager has closed.' });
    this.wakeWaiters();
  }

  /** Removes the files that the stored record has no use for. */
  cleanUp(): Promise<void> {
    const { directory, record, isFinishedOrCancelled } = this;
    const { code } = record.trial?.previous ?? record;
    return this.removeOnceSaved(() =>
      isFinishedOrCancelled ? directory.removeState() : directory.removeCodeBefore(code),
    );
  }

  private async removeOnceSaved(remove: () => Promise<void>): Promise<void> {
    await this.recordWriter.saved();
    if (this.context.closing.aborted) return;
    await remove().catch((error) => {
      this.log.write('warn', `Files that the job no longer needs stay for now. ${messageOf(error)}`);
    });
  }

  /** A slot that breaks the protocol costs its attempt, and not the job manager. */
  private decide(event: JobEvent): JobEffect[] {
    const now = this.context.clock.now();
    try {
      return this.lifecycle.step(event, now);
    } catch (error) {
      const failure = failureOf(error);
      this.log.write('error', failure.stack ?? failure.message, { failure: failure.code });
      return this.lifecycle.step({ type: 'failed', failure }, now);
    }
  }

  private get placedAttempt(): AttemptHost {
    return this.attempt ?? broken('a job is placed before it uses its slots');
  }

  private perform(effect: JobEffect): unknown {
    const { context } = this;
    switch (effect.type) {
      case 'deploy':
        return this.placedAttempt.deploy();
      case 'send':
        return this.placedAttempt.send(effect.to, effect.message);
      case 'store':
        return this.placedAttempt.store(effect.checkpoint);
      case 'confirm':
        return this.placedAttempt.confirm(effect.checkpoint);
      case 'discard-code':
        void this.recordWriter.save();
        return this.removeOnceSaved(() => this.directory.removeCode(effect.code));
      case 'set-deadline':
        this.cancelDeadline();
        if (effect.delayMs === null) return undefined;
        this.cancelDeadline = context.clock.after(effect.delayMs, () => this.dispatch({ type: 'deadline' }));
        return undefined;
      case 'sweep':
        return this.placedAttempt.sweep(effect.checkpoint);
      case 'free-slots':
        this.cancelTimer();
        this.placedAttempt.freeSlots();
        return context.changed();
      case 'request-slots':
        this.cancelTimer();
        return context.changed();
      case 'wake':
        this.cancelTimer();
        this.cancelTimer = context.clock.after(effect.delayMs, () => this.dispatch({ type: 'timer' }));
        return undefined;
      case 'copy':
        return this.copy(effect.checkpoint, effect.to).then((answer) => this.dispatch({ type: 'copied', answer }));
      case 'save':
        return this.recordWriter.save();
      case 'close':
        return this.close();
      case 'answer':
        return this.onAnswer(effect.answer);
      case 'log':
        return this.log.write(effect.level, effect.message, effect.fields);
    }
  }

  private async copy(checkpoint: Checkpoint, to: string): Promise<Answer> {
    try {
      const target = (await this.context.openStorage(to)).within(`savepoint-${this.record.id}-${checkpoint.id}`);
      await copyCheckpoint(checkpoint, this.directory.storage, target);
      this.log.write('info', `A savepoint is at ${target.location}.`);
      return { location: target.location };
    } catch (error) {
      return { refusal: messageOf(error) };
    }
  }

  private async close(): Promise<void> {
    this.cancelTimer();
    await Promise.all([this.recordWriter.save(), this.attempt?.swept()]);
    if (this.context.closing.aborted) return;
    await this.cleanUp();
    this.dispatch({ type: 'closed' });
    this.context.changed();
  }

  private wakeWaiters(): void {
    for (const look of this.waiters) look();
  }
}
