import { formatBytes, isSangamError, messageOf, SangamError, sleep } from '@sangam/base';
import {
  type Deployment,
  describeMisfit,
  type FromSlot,
  type LinkToJobManager,
  PROTOCOL_VERSION,
  type ToSlot,
  type WorkerStatus,
} from '@sangam/protocol';
import { sizeSlot, type WorkerMemory } from './slot-sizes.ts';
import { SupervisedSlot, type Supervision } from './supervised-slot.ts';

const FIRST_RECONNECT_MS = 100;
const LONGEST_RECONNECT_MS = 1000;
/** Slots are measured once a second, and can grow in between. */
const SHORT_OF_MEMORY_SHARE = 0.9;

export interface WorkerEnvironment extends Supervision {
  readonly id: string;
  readonly host: string;
  readonly slots: number;
  readonly version: string;
  readonly memory: WorkerMemory;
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
    const { id, host, slots, version, memory } = this.environment;
    return {
      id,
      host,
      slots,
      freeSlots: slots - this.slots.size,
      registeredAt: this.registeredAt ?? 0,
      version,
      isOutdated: false,
      slotMemoryBytes: memory.slotBytes,
      usage: [...this.slots.values()].flatMap(({ job, subtask, usage }) => (usage ? [{ job, subtask, ...usage }] : [])),
    };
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
    const { id, host, slots, version, memory, clock, log } = this.environment;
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
      const offer = { id, host, slots, version, slotMemoryBytes: memory.slotBytes };
      link.send({ type: 'register', registration: { protocolVersion: PROTOCOL_VERSION, ...offer } });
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
    const send = (reply: FromSlot): void => link.send({ type: 'slot', slot, message: reply });
    const supervised = new SupervisedSlot(this.fitted(message.deployment, send), this.environment, (reply) => {
      send(reply);
      if (reply.type === 'usage') this.guardMemory();
      if (reply.type !== 'released') return;
      this.slots.delete(slot);
      if (this.isLeaving && this.slots.size === 0) this.closing.abort();
    });
    this.slots.set(slot, supervised);
  }

  /** Lowers the state budget to what a slot has room for, and says so in the job's log. */
  private fitted(deployment: Deployment, send: (message: FromSlot) => void): Deployment {
    const { assignment } = deployment;
    const { slotBytes } = this.environment.memory;
    const { stateBytes } = sizeSlot(assignment.stateMemoryBytes, slotBytes);
    if (stateBytes === assignment.stateMemoryBytes) return deployment;
    const misfit = describeMisfit(assignment.stateMemoryBytes, slotBytes);
    const message = `The state budget is lowered to ${formatBytes(stateBytes)} on ${this.id}. ${misfit}`;
    this.environment.log.warn({ job: assignment.jobId }, message);
    send({ type: 'log', entry: { level: 'warn', message, fields: { subtask: assignment.subtask } } });
    return { ...deployment, assignment: { ...assignment, stateMemoryBytes: stateBytes } };
  }

  /** A slot may exceed its share while the others leave theirs unused. */
  private guardMemory(): void {
    const { totalBytes, slotBytes } = this.environment.memory;
    const bytesOf = ({ usage }: SupervisedSlot): number => usage?.memoryBytes ?? 0;
    const slots = [...this.slots.values()].sort((a, b) => bytesOf(b) - bytesOf(a));
    if (slots.reduce((sum, slot) => sum + bytesOf(slot), 0) < SHORT_OF_MEMORY_SHARE * totalBytes) return;
    if (slots[0] && bytesOf(slots[0]) > slotBytes) slots[0].evict(slotBytes);
  }

  /** Without their job manager, slots can complete no checkpoint, and their attempt is over. */
  private async abandonSlots(): Promise<void> {
    const slots = [...this.slots.values()];
    for (const slot of slots) slot.send({ type: 'release', urgent: true });
    await Promise.all(slots.map((slot) => slot.exited));
  }
}
