export interface Demand {
  readonly job: string;
  /** How many it waits for now, or 0. */
  readonly slots: number;
  /** How many are kept for it, as a job that has lost its own or is about to move. Such a job goes first. */
  readonly owed: number;
}

export interface Offer {
  readonly worker: string;
  readonly freeSlots: number;
}

export interface Shortage {
  readonly needed: number;
  readonly free: number;
  readonly workers: number;
  /** Free too, but kept for other jobs. */
  readonly reserved?: number;
}

export type Placement = { readonly job: string } & (
  | { /** By subtask. */ readonly workers: readonly string[] }
  | { readonly shortage: Shortage }
);

/** Gives each job, in turn, all its slots or none. They are spread over the workers that have the most room. */
export function place(demands: readonly Demand[], offers: readonly Offer[]): Placement[] {
  const room = offers.map((offer) => ({ ...offer }));
  const free = (): number => room.reduce((sum, offer) => sum + offer.freeSlots, 0);
  let owedToAll = demands.reduce((sum, { owed }) => sum + owed, 0);
  const reservedFrom = ({ owed }: Demand): number => (owed > 0 ? 0 : Math.min(owedToAll, free()));
  const takeSlot = (): string => {
    const roomiest = room.reduce((best, offer) => (offer.freeSlots > best.freeSlots ? offer : best));
    roomiest.freeSlots -= 1;
    return roomiest.worker;
  };
  const placed: Placement[] = [];
  const waiting: Demand[] = [];
  for (const demand of demands.filter(({ slots }) => slots > 0).sort((a, b) => Math.sign(b.owed) - Math.sign(a.owed))) {
    if (demand.slots > free() - reservedFrom(demand)) waiting.push(demand);
    else {
      placed.push({ job: demand.job, workers: Array.from({ length: demand.slots }, takeSlot) });
      owedToAll -= Math.min(demand.owed, demand.slots);
    }
  }
  const shortageOf = (demand: Demand): Shortage => {
    const reserved = reservedFrom(demand);
    return { needed: demand.slots, free: free() - reserved, workers: offers.length, ...(reserved > 0 && { reserved }) };
  };
  return [...placed, ...waiting.map((demand) => ({ job: demand.job, shortage: shortageOf(demand) }))];
}

export function describeShortage({ needed, free, workers, reserved }: Shortage): string {
  const kept = reserved === undefined ? '' : `, besides ${reserved} kept for jobs that have lost theirs`;
  return `it needs ${needed} slot(s), and ${free} are free on ${workers} worker(s)${kept}`;
}

/** Since when a job has had slots, through its restarts, and whether it had to wait for them. */
export interface Tenure {
  readonly since: number;
  readonly hasWaited: boolean;
}

export interface Holder extends Tenure {
  readonly job: string;
  readonly slots: number;
}

/** When workers are rolled, a new one may come this long before the one that it replaces goes. */
const ROLL_MS = 600_000;

/**
 * The jobs that must give up their slots for one that has had its own since `since`, and lacks `missing`: those that
 * were waiting and have just taken what was meant as its replacement. None, if that would not be enough.
 */
export function toEvict(since: number, missing: number, holders: readonly Holder[], now: number): string[] {
  const evicted: string[] = [];
  let left = missing;
  for (const holder of holders.toSorted((a, b) => b.since - a.since)) {
    if (left <= 0 || !holder.hasWaited || holder.since <= since || now - holder.since > ROLL_MS) continue;
    evicted.push(holder.job);
    left -= holder.slots;
  }
  return left <= 0 ? evicted : [];
}
