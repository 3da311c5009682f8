import type { Clock, Logger } from '@sangam/base';
import { broken } from '@sangam/base';
import {
  checkFitsSlot,
  type FromSlot,
  type FromWorker,
  fitsSlot,
  type LinkToWorker,
  PROTOCOL_VERSION,
  type Registration,
  type SlotUsage,
  type ToSlot,
  type WorkerStatus,
} from '@sangam/protocol';
import type { Offer } from './machines/placement.ts';

/** Whoever uses a slot. */
export interface SlotOwner {
  readonly job: string;
  readonly subtask: number;
  receive(message: FromSlot): void;
  workerLeaving(): void;
  workerLost(reason: string): void;
}

export interface Lease {
  readonly worker: string;
  usage(): SlotUsage | undefined;
  send(message: ToSlot): void;
  end(): void;
}

interface RegisteredWorker extends Registration {
  readonly link: LinkToWorker;
  readonly registeredAt: number;
  readonly owners: Map<string, SlotOwner>;
  readonly usage: WeakMap<SlotOwner, SlotUsage>;
  isLeaving: boolean;
}

/** The registered workers, and who has their slots. */
export class WorkerPool {
  private readonly workers = new Map<string, RegisteredWorker>();
  private readonly links = new Set<LinkToWorker>();
  private isClosed = false;
  private onVacated: (() => void) | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly log: Logger,
    private readonly onChange: () => void,
  ) {}

  accept(link: LinkToWorker): void {
    if (this.isClosed) {
      link.close();
      return;
    }
    let worker: RegisteredWorker | undefined;
    this.links.add(link);
    link.listen(
      (message) => {
        if (worker !== undefined) this.receive(worker, message);
        else if (message.type === 'register') worker = this.register(link, message.registration);
      },
      (reason) => {
        this.links.delete(link);
        if (worker !== undefined) this.drop(worker, reason);
      },
    );
  }

  offers(): Offer[] {
    const staying = [...this.workers.values()].filter((worker) => !worker.isLeaving && !isOutdated(worker));
    return staying.map((worker) => ({ worker: worker.id, freeSlots: freeSlotsOf(worker) }));
  }

  statuses(): WorkerStatus[] {
    return [...this.workers.values()].map((worker) => {
      const { id, host, slots, registeredAt, version = null, slotMemoryBytes = null } = worker;
      const usage = [...worker.owners.values()].flatMap((owner) => {
        const used = worker.usage.get(owner);
        return used ? [{ job: owner.job, subtask: owner.subtask, ...used }] : [];
      });
      const release = { version, isOutdated: isOutdated(worker) };
      return { id, host, slots, freeSlots: freeSlotsOf(worker), registeredAt, ...release, slotMemoryBytes, usage };
    });
  }

  /** The workers whose slots have too little memory for this state budget. */
  tooSmallFor(stateMemoryBytes: number): string[] {
    const isTooSmall = ({ slotMemoryBytes }: Registration) => !fitsSlot(stateMemoryBytes, slotMemoryBytes ?? Infinity);
    return [...this.workers.values()].filter(isTooSmall).map(({ id }) => id);
  }

  countOutdated(): number {
    return [...this.workers.values()].filter(isOutdated).length;
  }

  /** Refuses a state budget that fits no worker's slots. With no worker to judge by, the job may wait for one. */
  checkFits(stateMemoryBytes: number): void {
    const sizes = [...this.workers.values()].flatMap(({ slotMemoryBytes }) => slotMemoryBytes ?? []);
    if (sizes.length > 0) checkFitsSlot(stateMemoryBytes, Math.max(...sizes));
  }

  lease(id: string, slot: string, owner: SlotOwner): Lease {
    const worker = this.workers.get(id) ?? broken(`the worker ${id}, on which a job is placed, is registered`);
    worker.owners.set(slot, owner);
    return {
      worker: id,
      usage: () => worker.usage.get(owner),
      send: (message) => worker.link.send({ type: 'slot', slot, message }),
      end: () => {
        worker.owners.delete(slot);
        if (this.isVacating && this.owners().length === 0) this.onVacated?.();
      },
    };
  }

  get isVacating(): boolean {
    return this.onVacated !== undefined;
  }

  /** Asks every owner to halt at a checkpoint, and resolves when all slots are free. */
  vacate(): Promise<void> {
    return new Promise((resolve) => {
      this.onVacated = resolve;
      const owners = this.owners();
      if (owners.length === 0) resolve();
      for (const owner of owners) owner.workerLeaving();
    });
  }

  /** Workers end their slots when their link closes. */
  close(): void {
    this.isClosed = true;
    for (const link of this.links) link.close();
    this.links.clear();
    this.workers.clear();
  }

  private owners(): SlotOwner[] {
    return [...this.workers.values()].flatMap(({ owners }) => [...owners.values()]);
  }

  private register(link: LinkToWorker, registration: Registration): RegisteredWorker | undefined {
    const { id, slots, protocolVersion } = registration;
    if (protocolVersion > PROTOCOL_VERSION) {
      const reason =
        `The worker speaks protocol ${protocolVersion} and the job manager ${PROTOCOL_VERSION}. ` +
        'Run the same release of Sangam on both, and upgrade the job manager first.';
      link.send({ type: 'refused', reason });
      this.log.warn({ worker: id }, reason);
      return undefined;
    }
    const earlier = this.workers.get(id);
    if (earlier !== undefined) this.drop(earlier, 'it has connected anew');
    const worker = {
      ...registration,
      link,
      registeredAt: this.clock.now(),
      owners: new Map(),
      usage: new WeakMap(),
      isLeaving: false,
    };
    this.workers.set(id, worker);
    link.send({ type: 'registered' });
    this.log.info({ worker: id }, `A worker has joined with ${slots} slot(s).`);
    if (isOutdated(worker))
      this.log.warn({ worker: id }, 'The worker runs an earlier release, and gets no job. Upgrade it.');
    this.onChange();
    return worker;
  }

  private receive(worker: RegisteredWorker, message: FromWorker): void {
    if (message.type === 'slot') {
      const owner = worker.owners.get(message.slot);
      if (owner && message.message.type === 'usage') worker.usage.set(owner, message.message.usage);
      else owner?.receive(message.message);
    }
    if (message.type !== 'leaving') return;
    worker.isLeaving = true;
    for (const owner of [...worker.owners.values()]) owner.workerLeaving();
    this.onChange();
  }

  private drop(worker: RegisteredWorker, reason: string): void {
    this.workers.delete(worker.id);
    this.links.delete(worker.link);
    worker.link.close();
    if (worker.isLeaving) this.log.info({ worker: worker.id }, 'A worker has left.');
    else this.log.warn({ worker: worker.id }, `A worker was lost: ${reason}.`);
    for (const owner of [...worker.owners.values()]) owner.workerLost(reason);
    this.onChange();
  }
}

/**
 * Such a worker cannot read the graphs and the state of this release, and would fail a job for good. It may stay, since
 * a refusal would make it exit and restart in a loop for as long as an upgrade takes.
 */
function isOutdated({ protocolVersion }: Registration): boolean {
  return protocolVersion < PROTOCOL_VERSION;
}

function freeSlotsOf(worker: RegisteredWorker): number {
  return worker.isLeaving || isOutdated(worker) ? 0 : worker.slots - worker.owners.size;
}
