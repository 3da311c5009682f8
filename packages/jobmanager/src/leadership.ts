import { isSangamError, messageOf, sleep } from '@sangam/base';
import type { Role } from '@sangam/protocol';
import type { Environment } from './context.ts';
import { HeartbeatWriter } from './heartbeat-writer.ts';
import { environmentOf, type JobManager, type JobManagerOptions, startInEpoch } from './job-manager.ts';
import { Standby } from './standby.ts';
import { Epoch } from './storage/epoch.ts';

/** After a takeover that failed, another standby gets the first chance. */
const RETRY_MS = 1000;

interface Term {
  readonly epoch: number;
  readonly manager: JobManager;
  readonly heartbeats: HeartbeatWriter;
}

/** A job manager's process, through the times in which it leads and those in which it stands by. */
export class Leadership {
  private readonly environment: Environment;
  private readonly closing = new AbortController();
  private term: Term | undefined;
  private standby: Standby | undefined;
  private takingOver: Promise<unknown> = Promise.resolve();

  /** `name` tells people which process it is. */
  constructor(
    options: JobManagerOptions,
    private readonly name: string,
  ) {
    this.environment = environmentOf(options);
  }

  /** Undefined unless it leads. */
  leader(): JobManager | undefined {
    return this.term?.manager.isReady() ? this.term.manager : undefined;
  }

  role(): Role {
    const { term, standby, name } = this;
    if (term?.manager.isReady()) {
      return { epoch: term.epoch, leader: name, reachesStorage: term.heartbeats.reachesStorage };
    }
    return { epoch: null, leader: standby?.leader ?? null, reachesStorage: standby?.reachesStorage ?? false };
  }

  /** Takes the storage at once, from whoever has it. */
  async lead(): Promise<JobManager> {
    return this.takeOver(await Epoch.claim(this.environment.storage));
  }

  /** Leads whenever no other does, until it is closed. It rejects with an error that waiting would not mend. */
  async standBy(): Promise<void> {
    const { clock, log } = this.environment;
    const { signal } = this.closing;
    const closed = new Promise<undefined>((resolve) => signal.addEventListener('abort', () => resolve(undefined)));
    for (let heldEpoch = 0; !signal.aborted; ) {
      this.standby = new Standby(this.environment, this.name, heldEpoch);
      const epoch = await this.standby.claimWhenFree(signal);
      if (epoch === undefined || signal.aborted) return;
      heldEpoch = epoch.number;
      try {
        const taking = this.takeOver(epoch);
        this.takingOver = taking.catch(() => {});
        const { fenced } = await taking;
        log.info({ epoch: epoch.number }, 'This job manager leads.');
        const ousting = await Promise.race([fenced, closed]);
        if (ousting) log.warn({}, `${ousting.message} This one stands by.`);
      } catch (error) {
        if (!isSangamError(error, 'SANGAM_UNAVAILABLE') && !isSangamError(error, 'SANGAM_FENCED')) throw error;
        log.warn({}, `The takeover failed, so this job manager stands by. ${messageOf(error)}`);
        await sleep(clock, RETRY_MS, signal);
      }
    }
  }

  /** Gives the jobs up to `graceMs` for a last checkpoint, and then hands the storage over. */
  async close(graceMs = 0): Promise<void> {
    this.closing.abort();
    await this.takingOver;
    const { term } = this;
    if (term === undefined) return;
    await term.manager.haltJobs(graceMs);
    this.term = undefined;
    // Every write that counts is followed by a check of the epoch, so a successor need not wait for those under way.
    await Promise.all([term.manager.close(), term.heartbeats.resign()]);
  }

  private async takeOver(epoch: Epoch): Promise<JobManager> {
    const heartbeats = new HeartbeatWriter(this.environment, epoch.number, this.name);
    epoch.lost.addEventListener('abort', () => {
      heartbeats.stop();
      if (this.term?.heartbeats === heartbeats) this.term = undefined;
    });
    try {
      const manager = await startInEpoch(this.environment, epoch);
      this.term = { epoch: epoch.number, manager, heartbeats };
      return manager;
    } catch (error) {
      await heartbeats.resign();
      throw error;
    }
  }
}
