import { isSangamError, messageOf, SangamError, sleep } from '@sangam/base';
import { type LinkToJobManager, PROTOCOL_VERSION, type ToSlot, type WorkerStatus } from '@sangam/protocol';
import { SupervisedSlot, type Supervision } from './supervised-slot.ts';

const FIRST_RECONNECT_MS = 100;
const LONGEST_RECONNECT_MS = 1000;

export interface WorkerEnvironment extends Supervision {
  readonly id: string;
  readonly host: string;
  readonly slots: number;
  connect(): Promise<LinkToJobManager>;
  /** Called last, when the worker closes. */
  dispose(): void;
}

/** Offers slots to a job manager, and comes back to it whenever the link breaks. */
export class Worker {
  readonly id: string;
  /** Resolves if the job manager will not have this worker, which then stops trying. */
  readonly refused: Promise<SangamError>;
  private readonly slots = new Map<string, SupervisedSlot>();
  private readonly closing = new AbortController();
  private link: LinkToJobManager | undefined;
  private registeredAt: number | undefined;
  private isLeaving = false;

  constructor(private readonly environment: WorkerEnvironment) {
    this.id = environment.id;
    this.refused = new Promise((resolve) => void this.stayConnected().then((refusal) => refusal && resolve(refusal)));
  }

  isReady(): boolean {
    return this.registeredAt !== undefined && !this.isLeaving;
  }

  status(): WorkerStatus {
    const { id, host, slots } = this.environment;
    return { id, host, slots, freeSlots: slots - this.slots.size, registeredAt: this.registeredAt ?? 0 };
  }

  /** Gives its jobs up to `graceMs` to take a checkpoint and move, and then ends what is left. */
  async close(graceMs = 0): Promise<void> {
    const { clock, dispose } = this.environment;
    this.isLeaving = true;
    this.link?.send({ type: 'leaving' });
    if (this.slots.size > 0 && graceMs > 0) await sleep(clock, graceMs, this.closing.signal);
    this.closing.abort();
    this.link?.close();
    await this.abandonSlots();
    dispose();
  }

  private async stayConnected(): Promise<SangamError | undefined> {
    const { clock, connect, log } = this.environment;
    let delayMs = FIRST_RECONNECT_MS;
    let lastComplaint = '';
    while (!this.isLeaving) {
      try {
        const reason = await this.serve(await connect());
        if (!this.isLeaving) log.warn({}, `The link to the job manager broke, so all slots end: ${reason}.`);
        await this.abandonSlots();
        delayMs = FIRST_RECONNECT_MS;
        lastComplaint = '';
      } catch (error) {
        if (isSangamError(error, 'SANGAM_REFUSED') || isSangamError(error, 'SANGAM_USAGE')) return error;
        if (messageOf(error) !== lastComplaint) log.info({}, `Waiting for the job manager. ${messageOf(error)}`);
        lastComplaint = messageOf(error);
        delayMs = Math.min(2 * delayMs, LONGEST_RECONNECT_MS);
      }
      if (!this.isLeaving) await sleep(clock, delayMs, this.closing.signal);
    }
    this.closing.abort();
    return undefined;
  }

  /** Resolves with the reason when the link breaks. */
  private serve(link: LinkToJobManager): Promise<string> {
    const { id, host, slots, clock, log } = this.environment;
    return new Promise<string>((resolve, reject) => {
      if (this.isLeaving) return resolve('the worker is closing');
      this.link = link;
      link.listen((message) => {
        if (message.type === 'slot') this.route(link, message.slot, message.message);
        else if (message.type === 'refused') reject(new SangamError('SANGAM_REFUSED', message.reason));
        else {
          this.registeredAt = clock.now();
          log.info({}, 'The worker has joined the job manager.');
        }
      }, resolve);
      link.send({ type: 'register', registration: { protocolVersion: PROTOCOL_VERSION, id, host, slots } });
    }).finally(() => {
      link.close();
      this.link = undefined;
      this.registeredAt = undefined;
    });
  }

  private route(link: LinkToJobManager, slot: string, message: ToSlot): void {
    if (message.type !== 'deploy') {
      this.slots.get(slot)?.send(message);
      return;
    }
    const supervised = new SupervisedSlot(message.deployment, this.environment, (reply) => {
      link.send({ type: 'slot', slot, message: reply });
      if (reply.type !== 'released') return;
      this.slots.delete(slot);
      if (this.isLeaving && this.slots.size === 0) this.closing.abort();
    });
    this.slots.set(slot, supervised);
  }

  /** Without their job manager, slots can complete no checkpoint, and their attempt is over. */
  private async abandonSlots(): Promise<void> {
    const slots = [...this.slots.values()];
    for (const slot of slots) slot.send({ type: 'release', urgent: true });
    await Promise.all(slots.map((slot) => slot.exited));
  }
}
