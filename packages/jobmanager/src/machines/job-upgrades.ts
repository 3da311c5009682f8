import { broken, formatSetting } from '@sangam/base';
import type { Failure, SlotReport } from '@sangam/protocol';
import type { Checkpoint } from '@sangam/storage';
import { type EndState, type JobEffect, note, type Upgrade } from './job-events.ts';
import type { JobRecord, JobVersion, Trial } from './job-history.ts';
import { flowingSources, isReadyToProve, stalledSources } from './trial-evidence.ts';

/** The old version may be what is wrong. After this long without its last checkpoint, the one before has to do. */
const LONGEST_HALT_MS = 60_000;
/** Of the failures that need not be the new version's own, such as a lost worker. */
const MAX_MISHAPS = 3;

/**
 * Takes a job from one version to the next. The new one is on trial until its first checkpoint is stored. Up to then it
 * commits nothing and the old one's last checkpoint stays pinned, so going back is an ordinary restart from there.
 */
export class JobUpgrades {
  /** Waits for the old version to give up its slots. */
  pending: Upgrade | null = null;
  /** Whether a trial is decided, and the version that is left has yet to show: by a commit, or by running again. */
  isSettling = false;
  private isProving = false;
  private mishaps = 0;
  private announcedAt = 0;
  private readonly flowing = new Set<string>();

  constructor(private readonly record: JobRecord) {}

  get isUnderWay(): boolean {
    return this.pending !== null || this.record.trial !== null || this.isSettling;
  }

  /** Enough for the version that comes next, whichever it is. */
  get mostSlots(): number {
    const versions = [this.record, this.pending?.version, this.record.trial?.previous];
    return Math.max(...versions.map((version) => version?.settings.parallelism ?? 0));
  }

  announce(upgrade: Upgrade, now: number): JobEffect[] {
    this.pending = upgrade;
    this.announcedAt = now;
    this.flowing.clear();
    const changes = upgrade.changes.length > 0 ? upgrade.changes.join('; ') : 'nothing differs';
    return [
      note(`A new version is deployed: ${changes}.`),
      { type: 'set-deadline', delayMs: Math.min(LONGEST_HALT_MS, upgrade.timeoutMs / 2) },
    ];
  }

  /** Once the job has no slots. */
  swap(): JobEffect[] {
    const { record } = this;
    const { requestId, timeoutMs, version, checkedId } = this.pending ?? broken('a swap is announced');
    const { settings, code, codeDigest, state: was } = record;
    const state = was === 'stopped' || was === 'failed' || was === 'pending' ? was : 'restarting';
    this.pending = null;
    const previous: Trial['previous'] = { settings, code, codeDigest, state };
    record.trial = { requestId, timeoutMs, flowingSources: [...this.flowing], previous };
    record.pinnedId ??= Math.max(record.storedId ?? 0, checkedId);
    this.install(version, state === 'restarting' ? state : 'pending');
    return [{ type: 'save' }, ...this.startTrial()];
  }

  /** Also for a new job, and for one that is taken over in the middle of its trial. */
  startTrial(): JobEffect[] {
    this.mishaps = 0;
    return this.record.trial === null ? [] : [{ type: 'set-deadline', delayMs: this.record.trial.timeoutMs }];
  }

  /** True once in each attempt of a trial, when its checkpoint is due. */
  reported(report: SlotReport, now: number): boolean {
    const { trial, settings } = this.record;
    if (this.pending !== null) {
      for (const id of flowingSources(settings.graph, report, now - this.announcedAt)) this.flowing.add(id);
    }
    if (trial === null || this.isProving) return false;
    this.isProving = isReadyToProve(this.record, trial.timeoutMs);
    return this.isProving;
  }

  attemptBegins(): void {
    this.isProving = false;
  }

  /** Null if the checkpoint may be committed. Otherwise it ends a trial or a pin, which the record has to say first. */
  stored(checkpoint: Checkpoint, now: number): JobEffect[] | null {
    const { record } = this;
    const { trial } = record;
    if (trial === null ? record.pinnedId === null : checkpoint.kind === 'start') return null;
    Object.assign(record, { pinnedId: null, storedId: checkpoint.id });
    const confirming: JobEffect = { type: 'confirm', checkpoint };
    if (trial === null) return [confirming];
    const ending = this.endTrial(trial, null, now);
    if (trial.previous === null) return [...ending, confirming];
    const taken = note(`The new version has taken over, with checkpoint ${checkpoint.id}.`);
    return [...ending, taken, confirming, { type: 'discard-code', code: trial.previous.code }];
  }

  /** Whether a failure ends the trial that is under way. */
  isFatal({ retry, code }: Failure): boolean {
    if (this.record.trial === null) return false;
    return retry === 'never' || code === 'SANGAM_USER_FUNCTION' || ++this.mishaps >= MAX_MISHAPS;
  }

  overdue(shortage: string | null): Failure {
    const { timeoutMs } = this.record.trial ?? broken('only a trial is overdue');
    const last = this.mishaps > 0 ? this.record.failures.at(-1) : undefined;
    const stalled = stalledSources(this.record).map((id) => JSON.stringify(id));
    const message =
      `It has checkpointed no progress within the --deploy-timeout of ${formatSetting(timeoutMs)}.` +
      (stalled.length === 0
        ? ''
        : ` It got no record from ${stalled.join(' and ')}, which the old version was reading. ` +
          'Check how it connects, or deploy again if that input has just stopped.') +
      (shortage === null ? '' : ` The job waited: ${shortage}.`) +
      (last ? ` Its last failure: ${last.message}` : '');
    return { retry: 'never', code: 'SANGAM_DEPLOY_TIMEOUT', message, stack: null };
  }

  /** Once the job has no slots. Gives the state that it ends in, unless the old version is to run. */
  rollBack({ code: failure, message }: Failure, now: number): { effects: JobEffect[]; end: EndState | null } {
    const trial = this.record.trial ?? broken('only a trial is rolled back');
    const effects = this.endTrial(trial, message, now);
    if (trial.previous === null) return { effects, end: 'failed' };
    const { state, ...version } = trial.previous;
    const { code } = this.record;
    this.install(version, state === 'restarting' ? state : 'pending');
    const told = `The new version has failed, so the job goes back to the one before. ${message}`;
    effects.push({ type: 'log', level: 'error', fields: { failure }, message: told }, { type: 'discard-code', code });
    return { effects, end: state === 'stopped' || state === 'failed' ? state : null };
  }

  /** A new job that has to wait for slots is left to start like any other. */
  shortOfSlots(now: number): JobEffect[] {
    const { trial, runningSince } = this.record;
    const isNew = trial?.previous === null && runningSince === null;
    const effects: JobEffect[] = isNew ? [...this.endTrial(trial, null, now), { type: 'save' }] : [];
    this.isSettling = false;
    return effects;
  }

  ended(state: EndState, now: number): JobEffect[] {
    const unfinished = this.pending ?? this.record.trial;
    this.pending = null;
    const error = `The job ended as ${state} before the deploy was done.`;
    const effects = unfinished === null ? [] : this.endTrial(unfinished, error, now);
    this.isSettling = false;
    return effects;
  }

  /** Reports name operators by their place in a graph, so they do not outlive it. */
  install(version: JobVersion, state: 'pending' | 'restarting'): void {
    Object.assign(this.record, version, { state, endedAt: null, reports: [] });
  }

  private endTrial({ requestId }: Pick<Trial, 'requestId'>, error: string | null, at: number): JobEffect[] {
    Object.assign(this.record, { trial: null, lastDeploy: { requestId, at, error } });
    this.isSettling = true;
    return [{ type: 'set-deadline', delayMs: null }];
  }
}
