import { messageOf } from '@sangam/base';
import type { SavepointSchedule } from '@sangam/protocol';
import type { AttemptOwner } from './attempt-host.ts';
import type { JobManagerContext } from './context.ts';
import type { JobEvent, JobRequest } from './machines/job-events.ts';
import { pruneSavepoints } from './storage/savepoints.ts';

const LONGEST_RETRY_MS = 60_000;

interface ScheduledJob extends Pick<AttemptOwner, 'record' | 'log'> {
  readonly isBusy: boolean;
  request(request: JobRequest): Promise<string>;
  dispatch(event: JobEvent): void;
}

/** Takes a job's scheduled savepoints. It needs no timer, since a running job reports every second. */
export class SavepointScheduler {
  /** It does not reject. */
  taking: Promise<void> | null = null;
  private retryAt = 0;

  constructor(
    private readonly job: ScheduledJob,
    private readonly context: JobManagerContext,
  ) {}

  review(): void {
    const { settings, state, lastScheduledSavepoint, submittedAt } = this.job.record;
    const schedule = settings.savepointSchedule;
    if (schedule === undefined || state !== 'running' || this.job.isBusy || this.taking !== null) return;
    const dueAt = Math.max((lastScheduledSavepoint?.at ?? submittedAt) + schedule.everyMs, this.retryAt);
    if (this.context.clock.now() < dueAt) return;
    this.taking = this.take(schedule).finally(() => {
      this.taking = null;
    });
  }

  /** Each job has a folder of its own, so that only savepoints of this schedule are ever removed. */
  private async take({ everyMs, to, keep }: SavepointSchedule): Promise<void> {
    const { job, context } = this;
    const folder = `${to.replace(/\/+$/, '')}/scheduled-${job.record.id}`;
    try {
      const location = await job.request({ type: 'savepoint', to: folder });
      job.dispatch({ type: 'scheduled-savepoint', location });
      await pruneSavepoints(await context.openStorage(folder), keep);
    } catch (error) {
      this.retryAt = context.clock.now() + Math.min(everyMs, LONGEST_RETRY_MS);
      if (context.closing.aborted || job.record.endedAt !== null) return;
      job.log.write('warn', `The scheduled savepoints in ${folder} are not up to date. ${messageOf(error)}`);
    }
  }
}
