import { broken, messageOf, SangamError } from '@sangam/base';
import type { JobManagerContext } from './context.ts';
import type { JobHost } from './job-host.ts';
import { place } from './machines/placement.ts';

const MAX_LIVE_JOBS = 1000;
/** Of the finished and cancelled jobs, and as many again of the stopped and failed ones, which hold a checkpoint. */
export const KEPT_ENDED_JOBS = 50;

/** A job manager's jobs: finds them, places those that wait, and forgets those that ended long ago. */
export class JobTable {
  private readonly jobs = new Map<string, JobHost>();
  private isReviewDue = false;

  constructor(private readonly context: JobManagerContext) {}

  all(): JobHost[] {
    return [...this.jobs.values()];
  }

  get(id: string): JobHost | undefined {
    return this.jobs.get(id);
  }

  add(job: JobHost): void {
    this.jobs.set(job.record.id, job);
    this.reviewSoon();
  }

  checkRoom(): void {
    if (this.all().filter((job) => !job.hasEnded).length < MAX_LIVE_JOBS) return;
    throw new SangamError(
      'SANGAM_LIMIT',
      `${MAX_LIVE_JOBS} jobs are running or waiting, which is the limit. Cancel some.`,
    );
  }

  find(idOrName: string): JobHost {
    const named = this.all().filter((job) => job.record.settings.graph.name === idOrName);
    const live = named.filter((job) => !job.hasEnded);
    const candidates = live.length > 0 ? live : named;
    const job = this.jobs.get(idOrName) ?? (candidates.length === 1 ? candidates[0] : undefined);
    if (job !== undefined) return job;
    const choices = candidates.map(({ record }) => `${record.id} (${record.state})`).join(', ');
    throw new SangamError(
      'SANGAM_REFUSED',
      candidates.length === 0
        ? `There is no job with the id or name ${JSON.stringify(idOrName)}. "sangam list" shows the jobs.`
        : `Several jobs are named ${JSON.stringify(idOrName)}. Give the id of one: ${choices}.`,
    );
  }

  /** Waits for the effects of the current event to be carried out, since placing a job sends it another. */
  reviewSoon(): void {
    if (this.isReviewDue) return;
    this.isReviewDue = true;
    queueMicrotask(() => {
      this.isReviewDue = false;
      if (this.context.closing.aborted || this.context.pool.isVacating) return;
      this.placeWaiting();
      this.forgetOldest();
    });
  }

  private placeWaiting(): void {
    const demands = this.all().flatMap((job) => job.demand() ?? []);
    for (const placement of place(demands, this.context.pool.offers())) {
      const job = this.jobs.get(placement.job) ?? broken('only a listed job is placed');
      if ('workers' in placement) job.place(placement.workers);
      else job.dispatch({ type: 'short-of-slots', shortage: placement.shortage });
    }
  }

  private forgetOldest(): void {
    const ended = this.all().filter((job) => job.hasEnded && !job.isLocked);
    const endOf = ({ record }: JobHost): number => record.endedAt ?? broken('an ended job has a time of ending');
    ended.sort((a, b) => endOf(a) - endOf(b));
    for (const isFinishedOrCancelled of [true, false]) {
      for (const job of ended
        .filter((job) => job.isFinishedOrCancelled === isFinishedOrCancelled)
        .slice(0, -KEPT_ENDED_JOBS)) {
        this.jobs.delete(job.record.id);
        if (!isFinishedOrCancelled)
          job.log.write('warn', `${KEPT_ENDED_JOBS} later jobs have stopped or failed, so this one is removed.`);
        job.directory.remove().catch((error) => job.log.write('warn', `Its files stay for now. ${messageOf(error)}`));
      }
    }
  }
}
