import { formatSetting } from '@sangam/base';
import { DEFAULT_OUTAGE_TIMEOUT_MS, type Failure } from '@sangam/protocol';
import type { Checkpoint } from '@sangam/storage';
import { AttemptProgress } from './attempt-progress.ts';
import type { JobEffect } from './job-events.ts';
import type { JobRecord } from './job-history.ts';
import { RestartPolicy } from './restart-policy.ts';

/** Tells the restart policy what a job's attempts have achieved, and which of its failures are outages. */
export class JobRestarts {
  private readonly policy = new RestartPolicy();
  private progress: AttemptProgress;

  constructor(private readonly record: JobRecord) {
    this.progress = new AttemptProgress(record.settings.graph);
  }

  completed(checkpoint: Checkpoint): JobEffect[] {
    this.progress.completed(checkpoint);
    return this.markWorking(this.progress.advanced) ? [{ type: 'save' }] : [];
  }

  moved(): void {
    this.endAttempt(null);
  }

  /** The delay before the next attempt, or null when there is to be none, and the failure as it is to be told. */
  failed(failure: Failure, now: number): { delayMs: number | null; failure: Failure } {
    this.endAttempt(failure);
    if (!this.isOutage(failure)) return { delayMs: this.policy.delayAfter(failure, now), failure };
    const { outageTimeoutMs = DEFAULT_OUTAGE_TIMEOUT_MS } = this.record.settings;
    const delayMs = this.policy.delayInOutage(outageTimeoutMs, now);
    if (delayMs !== null) return { delayMs, failure };
    const message = `${failure.message}\nIt has not recovered within the --outage-timeout of ${formatSetting(outageTimeoutMs)}.`;
    return { delayMs, failure: { ...failure, message } };
  }

  private endAttempt(failure: Failure | null): void {
    if (this.progress.isReal(this.record.reports, failure)) this.policy.progressed();
    this.progress = new AttemptProgress(this.record.settings.graph);
  }

  /** What has never worked is more likely wrong than away, and its job should fail soon. */
  private isOutage({ outage }: Failure): boolean {
    if (outage === undefined) return false;
    if (outage.hasWorked && outage.operator !== null) this.markWorking([outage.operator]);
    const { workingOperators, settings } = this.record;
    const sources = settings.graph.nodes.filter(({ operation }) => operation.kind === 'source').map(({ id }) => id);
    // A checkpoint that moves a source has passed through all that lies behind it, but for a backlog, which it saves.
    const hasBacklog = outage.isStuck !== undefined;
    const witnesses = hasBacklog || sources.some((id) => id === outage.operator) ? [] : sources;
    return workingOperators.some((id) => id === outage.operator || witnesses.includes(id));
  }

  private markWorking(ids: Iterable<string>): boolean {
    const known = this.record.workingOperators;
    this.record.workingOperators = [...new Set([...known, ...ids])];
    return this.record.workingOperators.length > known.length;
  }
}
