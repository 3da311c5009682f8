import { isSangamError, messageOf, SangamError, sleep } from '@sangam/base';
import type { Environment } from './context.ts';
import { Epoch, newestEpoch } from './storage/epoch.ts';
import { readHeartbeat, writeHeartbeat } from './storage/heartbeats.ts';

const ROUND_MS = 500;
/** Six seconds, or more where the storage is slow. */
const SILENT_ROUNDS = 12;
/** A leader that is well is never silent for this many. */
const ROUNDS_BEFORE_WRITING = 4;
/** For one that ousted this job manager and writes no heartbeats, as `sangam run` and protocol 1 do not. */
const SILENT_ROUNDS_OF_INTRUDER = 120;

/**
 * Watches the leader's heartbeat, and claims the storage when it stops. It compares no times, but counts its own rounds
 * in which nothing changed. A round counts only if this process could read and write, so neither a pause of its own nor
 * a storage that is slow or down for everyone passes for the leader's silence.
 */
export class Standby {
  /** The name of the job manager that has the storage, where that is known. */
  leader: string | null = null;
  reachesStorage = false;
  private newest: number;
  private lastSeen = '';
  private silentRounds = 0;
  private lastComplaint = '';

  /** `heldEpoch` is the one that this process has lost, or 0. */
  constructor(
    private readonly environment: Environment,
    private readonly name: string,
    private readonly heldEpoch: number,
  ) {
    this.newest = heldEpoch;
  }

  /** Undefined if the signal aborts first. */
  async claimWhenFree(signal: AbortSignal): Promise<Epoch | undefined> {
    const { clock } = this.environment;
    while (!signal.aborted) {
      const roundEnds = sleep(clock, ROUND_MS, signal);
      try {
        const epoch = (await this.isFree()) && !signal.aborted && (await this.claim());
        if (epoch) return epoch;
        this.reachesStorage = true;
        this.lastComplaint = '';
      } catch (error) {
        if (!isSangamError(error, 'SANGAM_UNAVAILABLE')) throw error;
        this.reachesStorage = false;
        this.complain(messageOf(error));
      }
      await roundEnds;
    }
    return undefined;
  }

  private async isFree(): Promise<boolean> {
    const { storage, log } = this.environment;
    if (this.silentRounds >= ROUNDS_BEFORE_WRITING) await this.announce();
    const newest = await newestEpoch(storage);
    if (newest < this.newest) {
      throw new SangamError('SANGAM_UNAVAILABLE', `The epochs in ${storage.location} are gone. Is it mounted?`);
    }
    this.newest = newest;
    if (newest === 0) return true;
    const heartbeat = await readHeartbeat(storage, newest);
    if (heartbeat?.hasResigned) return true;
    const leader = heartbeat?.name ?? null;
    if (leader !== this.leader && leader !== null) log.info({ leader, epoch: newest }, `Standing by for ${leader}.`);
    this.leader = leader;
    const seen = JSON.stringify([newest, heartbeat]);
    this.silentRounds = seen === this.lastSeen ? this.silentRounds + 1 : 0;
    this.lastSeen = seen;
    const isIntruder = heartbeat === undefined && this.heldEpoch > 0 && newest > this.heldEpoch;
    return this.silentRounds >= (isIntruder ? SILENT_ROUNDS_OF_INTRUDER : SILENT_ROUNDS);
  }

  private async claim(): Promise<Epoch | undefined> {
    await this.announce();
    return Epoch.claimAfter(this.environment.storage, this.newest);
  }

  /** Proves that this process can write, and gives the next epoch a heartbeat from its first moment. */
  private announce(): Promise<void> {
    return writeHeartbeat(this.environment.storage, this.newest + 1, { name: this.name, count: 0, hasResigned: false });
  }

  private complain(message: string): void {
    if (message !== this.lastComplaint) this.environment.log.warn({}, `This standby cannot take over. ${message}`);
    this.lastComplaint = message;
  }
}
