import { broken, messageOf } from '@sangam/base';
import { compilePlan, fitState, type Plan } from '@sangam/plan';
import { failureOf, type ToSlot, WORKER_LOST } from '@sangam/protocol';
import type { Attempt, Checkpoint } from '@sangam/storage';
import type { JobManagerContext } from './context.ts';
import type { JobLog } from './job-log.ts';
import { checkKeyGroups } from './job-settings.ts';
import type { JobEvent } from './machines/job-events.ts';
import type { JobRecord } from './machines/job-history.ts';
import type { RecordWriter } from './record-writer.ts';
import { SampleCollector } from './sample-collector.ts';
import type { JobDirectory } from './storage/job-directory.ts';
import type { Lease, SlotOwner } from './worker-pool.ts';

const SECRET_BYTES = 32;

export interface AttemptOwner {
  readonly record: Readonly<JobRecord>;
  readonly directory: JobDirectory;
  readonly log: JobLog;
  readonly recordWriter: RecordWriter;
  dispatch(event: JobEvent): void;
}

/** Does the I/O of one attempt. Once its slots are freed, nothing that it began reaches the job. */
export class AttemptHost {
  readonly plan: Plan;
  readonly leases: readonly Lease[];
  readonly samples: SampleCollector;
  private readonly gone = new Set<number>();
  private isOver = false;
  private sweeping: Promise<void> = Promise.resolve();
  private toSweep: Checkpoint | undefined;

  constructor(
    private readonly job: AttemptOwner,
    private readonly attempt: Attempt,
    workers: readonly string[],
    private readonly context: JobManagerContext,
  ) {
    const { id, settings } = job.record;
    this.plan = compilePlan(settings.graph, settings.parallelism, settings.keyGroups);
    this.leases = workers.map((worker, subtask) => {
      const slot = `${id}-e${attempt.epoch}-a${attempt.number}-s${subtask}`;
      return context.pool.lease(worker, slot, this.slotOwner(subtask, worker));
    });
    this.samples = new SampleCollector(workers.length, (message) => this.send('all', message), context.clock);
  }

  deploy(): void {
    const { attempt, plan } = this;
    const { record, directory } = this.job;
    const { id: jobId, code, settings } = record;
    const { graph, params, stateMemoryBytes, workingDirectory } = settings;
    const secret = this.context.randomHex(SECRET_BYTES);
    const shared = { graph, params, code, secret, storage: directory.storage.location };
    this.leases.forEach((lease, subtask) => {
      const assignment = { jobId, attempt, subtask, plan, stateMemoryBytes, workingDirectory };
      lease.send({ type: 'deploy', deployment: { ...shared, assignment } });
    });
    this.report(async () => {
      // Preparing commits, so a successor must find the same version, and go on from the same checkpoint.
      await this.job.recordWriter.saved();
      const { checkpoint, newestId } = await directory.readCheckpoint(record);
      // A deploy is checked before the old version stops, which may store its first checkpoint only after that.
      checkKeyGroups(settings.keyGroups, checkpoint);
      return { type: 'loaded', newestId, checkpoint: checkpoint && fitState(checkpoint, settings).fitted };
    });
  }

  send(to: number | 'all', message: ToSlot): void {
    this.leases.forEach((lease, subtask) => {
      if (to === 'all' || to === subtask) lease.send(message);
    });
  }

  store(checkpoint: Checkpoint): void {
    this.report(async () => {
      await this.job.directory.storeCheckpoint(checkpoint);
      return { type: 'stored', checkpoint };
    });
  }

  confirm(checkpoint: Checkpoint): void {
    this.report(async () => {
      await this.job.recordWriter.save();
      return { type: 'stored', checkpoint };
    });
  }

  /** Of the checkpoints that complete during a sweep, only the last needs one of its own. */
  sweep(checkpoint: Checkpoint): void {
    const isQueued = this.toSweep !== undefined;
    this.toSweep = checkpoint;
    if (isQueued) return;
    this.sweeping = this.sweeping
      .then(() => {
        const latest = this.toSweep ?? broken('a queued sweep has a checkpoint');
        this.toSweep = undefined;
        return this.job.directory.sweep(latest, this.attempt);
      })
      .catch((error) => this.job.log.write('warn', `Old checkpoint files stay for now. ${messageOf(error)}`));
  }

  swept(): Promise<void> {
    return this.sweeping;
  }

  freeSlots(): void {
    this.isOver = true;
    this.samples.close();
    for (const lease of this.leases) lease.end();
  }

  private slotOwner(subtask: number, worker: string): SlotOwner {
    return {
      job: this.job.record.id,
      subtask,
      receive: (message) => {
        if (message.type === 'released') this.gone.add(subtask);
        if (message.type === 'log') this.job.log.keep(message.entry);
        else if (message.type === 'sampled') this.samples.receive(subtask, message.answer);
        else this.dispatch({ type: 'slot', subtask, message });
      },
      workerLeaving: () =>
        this.dispatch({ type: 'worker-leaving', worker: this.context.pool.isVacating ? null : worker }),
      workerLost: (reason) => {
        if (this.gone.has(subtask)) return;
        const message = `The worker ${worker}, which ran subtask ${subtask}, was lost: ${reason}.`;
        this.dispatch({ type: 'failed', failure: { retry: 'always', code: WORKER_LOST, message, stack: null } });
        this.dispatch({ type: 'slot', subtask, message: { type: 'released' } });
      },
    };
  }

  private report(work: () => Promise<JobEvent>): void {
    work().then(
      (event) => this.dispatch(event),
      (error) => this.dispatch({ type: 'failed', failure: failureOf(error) }),
    );
  }

  private dispatch(event: JobEvent): void {
    if (!this.isOver) this.job.dispatch(event);
  }
}
