import { type Clock, every } from '@sangam/base';
import { type ClusterView, type Finding, hasEnded, type JobStatus } from '@sangam/protocol';
import type { Activity } from './activity.ts';
import { Announcer } from './announcer.ts';
import { type Diagnosis, diagnose } from './diagnose.ts';
import { figuresOf } from './figures.ts';
import { History, type HistoryPoint } from './history.ts';

export const SAMPLE_INTERVAL_MS = 2000;

interface Watch {
  readonly history: History;
  readonly announcer: Announcer;
  /** Whether the job has ended and nothing more is to be said of it. */
  settled: boolean;
}

/** Watches a cluster's jobs: keeps their recent history, answers `why`, and tells of warnings that last. */
export class Monitor {
  private readonly watches = new Map<string, Watch>();
  private readonly startedAt: number;
  private readonly stopSampling: () => void;

  constructor(
    private readonly view: ClusterView,
    private readonly clock: Clock,
    private readonly onFinding: (job: JobStatus, finding: Finding) => void,
  ) {
    this.startedAt = clock.now();
    this.stopSampling = every(clock, SAMPLE_INTERVAL_MS, () => this.sample());
  }

  /** From the latest reports: warnings first, then notes. Empty only for an unknown job. */
  findings(jobId: string): Finding[] {
    const job = this.view.jobs().find(({ id }) => id === jobId);
    return job ? this.findingsOf(job) : [];
  }

  findingsOf(job: JobStatus): Finding[] {
    return this.diagnose(job).map(({ finding }) => finding);
  }

  activity(job: JobStatus): Activity {
    return this.watchOf(job).history.activity(job);
  }

  /** Oldest first. */
  history(job: JobStatus): readonly HistoryPoint[] {
    return this.watchOf(job).history.points;
  }

  close(): void {
    this.stopSampling();
  }

  private sample(): void {
    const jobs = this.view.jobs();
    const ids = new Set(jobs.map(({ id }) => id));
    for (const id of this.watches.keys()) if (!ids.has(id)) this.watches.delete(id);
    for (const job of jobs) {
      const watch = this.watchOf(job);
      const ended = hasEnded(job.state);
      if (ended && watch.settled) continue;
      watch.settled = ended;
      // The job manager tells of a failure itself, and whoever stopped a job has stopped listening.
      const diagnoses = ended && job.state !== 'finished' ? [] : this.diagnose(job);
      watch.history.record(job, this.clock.now());
      for (const finding of watch.announcer.select(diagnoses, this.clock.elapsedMs(), ended)) {
        this.onFinding(job, finding);
      }
    }
  }

  private watchOf(job: JobStatus): Watch {
    const { id, endedAt } = job;
    const watch = this.watches.get(id) ?? {
      history: new History(),
      announcer: new Announcer(),
      settled: endedAt !== null && endedAt < this.startedAt,
    };
    this.watches.set(id, watch);
    watch.history.follow(job);
    return watch;
  }

  private diagnose(job: JobStatus): Diagnosis[] {
    const { history } = this.watchOf(job);
    return diagnose({
      job,
      now: this.clock.now(),
      operators: figuresOf(job),
      activity: history.activity(job),
      partial: job.reports.some(({ restored }) => restored),
      matchedBefore: history.matchedJoins,
    });
  }
}
