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
import type { Demand } from './machines/placement.ts';
import { RecordWriter } from './record-writer.ts';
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
  private cancelTimer = (): void => {};
  private onAnswer = (_answer: Answer): void => {};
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
  }

  get hasEnded(): boolean {
    return this.lifecycle.phase.name === 'ended';
  }

  /** Whether it has ended in a way that leaves nothing to go on from. */
  get isFinishedOrCancelled(): boolean {
    return this.record.state === 'finished' || this.record.state === 'cancelled';
  }

  demand(): Demand | undefined {
    if (this.lifecycle.phase.name !== 'waiting' || this.isLocked) return undefined;
    const { id, settings, runningSince } = this.record;
    return { job: id, slots: settings.parallelism, hasRun: runningSince !== null };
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
  }

  async request(request: JobRequest): Promise<string> {
    this.refuseIfEnded();
    const { current } = this.lifecycle.requests;
    if (current !== null) throw this.refusal(`is busy with a ${current.type}. Try again when that is done.`);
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
    const { closing } = this.context;
    if (!this.hasEnded && !closing.aborted) {
      await new Promise<void>((resolve, reject) => {
        this.waiters.add(resolve);
        abandoned?.addEventListener('abort', () => this.waiters.delete(resolve) && reject(abandoned.reason));
      });
    }
    if (!this.hasEnded) closing.throwIfAborted();
    return this.status();
  }

  status(): JobStatus {
    const { id, settings, restarts, submittedAt, runningSince, checkpoints, failures, reports } = this.record;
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
    };
  }

  /** Called when the job manager closes. The job stays in storage as it is. */
  abandon(): void {
    this.cancelTimer();
    this.onAnswer({ refusal: 'The job manager has closed.' });
    this.wakeWaiters();
  }

  /** Removes the files that the stored record has no use for. */
  async cleanUp(): Promise<void> {
    try {
      await (this.isFinishedOrCancelled
        ? this.directory.removeState()
        : this.directory.removeCodeBefore(this.record.code));
    } catch (error) {
      this.log.write('warn', `Files that the job no longer needs stay for now. ${messageOf(error)}`);
    }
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
      case 'sweep':
        return this.placedAttempt.sweep(effect.checkpoint);
      case 'free-slots':
        this.cancelTimer();
        this.placedAttempt.freeSlots();
        return context.changed();
      case 'request-slots':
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
    this.wakeWaiters();
    this.context.changed();
  }

  private wakeWaiters(): void {
    for (const wake of this.waiters) wake();
    this.waiters.clear();
  }
}
