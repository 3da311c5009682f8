import { broken, messageOf, SangamError, sumOf } from '@sangam/base';
import type { JobStatus } from '@sangam/protocol';
import type { JobManagerContext } from './context.ts';
import type { JobHost } from './job-host.ts';
import { describeShortage, type Offer, place, type Shortage, toEvict } from './machines/placement.ts';

const MAX_LIVE_JOBS = 1000;
/**
 * Of the finished and cancelled jobs, and as many again of the stopped and failed ones, which hold a checkpoint.
 * The newest stopped and the newest failed job of each name stay besides, until they are removed.
 */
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

  named(name: string): JobHost[] {
    return this.all().filter((job) => job.record.settings.graph.name === name);
  }

  /** The other jobs of its name that have not ended. */
  twinsOf(job: JobHost): string[] {
    const twins = this.named(job.record.settings.graph.name).filter((other) => other !== job && !other.hasEnded);
    return twins.map(({ record }) => record.id);
  }

  statusOf(job: JobHost): JobStatus {
    return { ...job.status(), twins: job.hasEnded ? [] : this.twinsOf(job) };
  }

  /** Keeps a job that has slots from giving them up for more than it can get. */
  checkSlots(job: JobHost, needed: number): void {
    const { phase } = job.lifecycle;
    if (phase.name !== 'active' || needed <= phase.parallelism) return;
    const offers = this.offersFor(job);
    const owedToOthers = sumOf(this.all(), (other) =>
      other === job ? 0 : other.demand(this.context.pool.offers()).owed,
    );
    const free = job.slotsOn(offers) + Math.max(0, sumOf(offers, ({ freeSlots }) => freeSlots) - owedToOthers);
    if (needed <= free) return;
    throw job.refusal(
      `runs on with parallelism ${phase.parallelism}: ${describeShortage({ needed, free, workers: offers.length })}, ` +
        `counting its own. Start a worker first: sangam worker --slots ${needed - free}.`,
    );
  }

  async remove(job: JobHost): Promise<void> {
    if (!job.hasEnded || job.isLocked) throw job.refusal('has not ended. Stop or cancel it first.');
    // Whether or not the removal gets through, the job's files can no longer be relied on.
    this.jobs.delete(job.record.id);
    job.isLocked = true;
    await job.recordWriter.saved();
    await job.directory.remove();
  }

  find(idOrName: string): JobHost {
    const named = this.named(idOrName);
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
    const offers = this.context.pool.offers();
    const demands = this.all().map((job) => ({ ...job.demand(offers), tooSmall: this.tooSmallFor(job) }));
    const outdated = this.context.pool.countOutdated();
    for (const placement of place(demands, offers)) {
      const job = this.jobs.get(placement.job) ?? broken('only a listed job is placed');
      if ('workers' in placement) job.place(placement.workers);
      else {
        job.dispatch({
          type: 'short-of-slots',
          shortage: { ...placement.shortage, ...(outdated > 0 && { outdated }) },
        });
        if (job.record.state === 'restarting') this.makeRoomFor(job, placement.shortage);
      }
    }
  }

  /** A job that has run is not stopped by workers that have all become smaller: they lower its budget, and say so. */
  private tooSmallFor({ record }: JobHost): string[] {
    const { pool } = this.context;
    const tooSmall = pool.tooSmallFor(record.settings.stateMemoryBytes);
    if (tooSmall.length === 0 || record.runningSince === null) return tooSmall;
    return pool.offers().every(({ worker }) => tooSmall.includes(worker)) ? [] : tooSmall;
  }

  private offersFor(job: JobHost): Offer[] {
    const tooSmall = this.tooSmallFor(job);
    return this.context.pool.offers().filter(({ worker }) => !tooSmall.includes(worker));
  }

  private makeRoomFor(displaced: JobHost, { needed, free }: Shortage): void {
    const offers = this.offersFor(displaced);
    const coming = sumOf(this.all(), (job) => (job.lifecycle.isEvicted ? job.slotsOn(offers) : 0));
    const holders = this.all().flatMap((job) => {
      const { phase, tenure, isEvicted } = job.lifecycle;
      if (phase.name !== 'active' || tenure === null || isEvicted || job.slotsOn(offers) === 0) return [];
      return { ...tenure, job: job.record.id, slots: job.slotsOn(offers) };
    });
    const since = displaced.lifecycle.tenure?.since ?? 0;
    for (const id of toEvict(since, needed - free - coming, holders, this.context.clock.now())) {
      this.jobs.get(id)?.dispatch({ type: 'evicted', by: displaced.record.id });
    }
  }

  private forgetOldest(): void {
    const ended = this.all().filter((job) => job.hasEnded && !job.isLocked);
    const endOf = ({ record }: JobHost): number => record.endedAt ?? broken('an ended job has a time of ending');
    ended.sort((a, b) => endOf(a) - endOf(b));
    const resumable = ended.filter((job) => !job.isFinishedOrCancelled && job.record.storedId !== null);
    const newest = new Map(resumable.map((job) => [`${job.record.state} ${job.record.settings.graph.name}`, job]));
    const kept = new Set(newest.values());
    for (const isFinishedOrCancelled of [true, false]) {
      for (const job of ended
        .filter((job) => job.isFinishedOrCancelled === isFinishedOrCancelled)
        .slice(0, -KEPT_ENDED_JOBS)) {
        if (kept.has(job)) continue;
        if (!isFinishedOrCancelled)
          job.log.write('warn', `${KEPT_ENDED_JOBS} later jobs have stopped or failed, so this one is removed.`);
        this.remove(job).catch((error) => job.log.write('warn', `Its files stay for now. ${messageOf(error)}`));
      }
    }
  }
}
