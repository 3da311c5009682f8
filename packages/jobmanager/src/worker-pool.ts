import type { Clock, Logger } from '@sangam/base';
import {
  type FromSlot,
  type FromWorker,
  type LinkToWorker,
  PROTOCOL_VERSION,
  type Registration,
  type ToSlot,
  type WorkerStatus,
} from '@sangam/protocol';
import type { Offer } from './machines/placement.ts';

/** Whoever uses a slot. */
export interface Tenant {
  hear(message: FromSlot): void;
  workerLeaving(): void;
  workerLost(reason: string): void;
}

export interface Lease {
  readonly worker: string;
  send(message: ToSlot): void;
  end(): void;
}

interface Member extends Registration {
  readonly link: LinkToWorker;
  readonly registeredAt: number;
  readonly tenants: Map<string, Tenant>;
  isLeaving: boolean;
}

/** The registered workers, and who has their slots. */
export class WorkerPool {
  private readonly members = new Map<string, Member>();
  private readonly links = new Set<LinkToWorker>();
  private isClosed = false;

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
    let member: Member | undefined;
    this.links.add(link);
    link.listen(
      (message) => {
        if (member !== undefined) this.hear(member, message);
        else if (message.type === 'register') member = this.register(link, message.registration);
      },
      (reason) => {
        this.links.delete(link);
        if (member !== undefined) this.drop(member, reason);
      },
    );
  }

  offers(): Offer[] {
    const staying = [...this.members.values()].filter((member) => !member.isLeaving);
    return staying.map((member) => ({ worker: member.id, freeSlots: freeSlotsOf(member) }));
  }

  statuses(): WorkerStatus[] {
    return [...this.members.values()].map((member) => {
      const { id, host, slots, registeredAt } = member;
      return { id, host, slots, freeSlots: freeSlotsOf(member), registeredAt };
    });
  }

  lease(worker: string, slot: string, tenant: Tenant): Lease {
    const member = this.members.get(worker);
    if (member === undefined) throw new Error(`A job was placed on the unknown worker ${worker}.`);
    member.tenants.set(slot, tenant);
    return {
      worker,
      send: (message) => member.link.send({ type: 'slot', slot, message }),
      end: () => member.tenants.delete(slot),
    };
  }

  /** Workers end their slots when their link closes. */
  close(): void {
    this.isClosed = true;
    for (const link of this.links) link.close();
    this.links.clear();
    this.members.clear();
  }

  private register(link: LinkToWorker, registration: Registration): Member | undefined {
    const { id, slots, protocolVersion } = registration;
    if (protocolVersion !== PROTOCOL_VERSION) {
      const reason =
        `The worker speaks protocol ${protocolVersion} and the job manager ${PROTOCOL_VERSION}. ` +
        'Run the same release of Sangam on both.';
      link.send({ type: 'refused', reason });
      this.log.warn({ worker: id }, reason);
      return undefined;
    }
    const earlier = this.members.get(id);
    if (earlier !== undefined) this.drop(earlier, 'it has connected anew');
    const member = { ...registration, link, registeredAt: this.clock.now(), tenants: new Map(), isLeaving: false };
    this.members.set(id, member);
    link.send({ type: 'registered' });
    this.log.info({ worker: id }, `A worker has joined with ${slots} slot(s).`);
    this.onChange();
    return member;
  }

  private hear(member: Member, message: FromWorker): void {
    if (message.type === 'slot') member.tenants.get(message.slot)?.hear(message.message);
    if (message.type !== 'leaving') return;
    member.isLeaving = true;
    for (const tenant of [...member.tenants.values()]) tenant.workerLeaving();
    this.onChange();
  }

  private drop(member: Member, reason: string): void {
    this.members.delete(member.id);
    this.links.delete(member.link);
    member.link.close();
    if (member.isLeaving) this.log.info({ worker: member.id }, 'A worker has left.');
    else this.log.warn({ worker: member.id }, `A worker was lost: ${reason}.`);
    for (const tenant of [...member.tenants.values()]) tenant.workerLost(reason);
    this.onChange();
  }
}

function freeSlotsOf({ slots, tenants, isLeaving }: Member): number {
  return isLeaving ? 0 : slots - tenants.size;
}
