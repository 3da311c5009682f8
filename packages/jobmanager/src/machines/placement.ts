import { sumOf } from '@sangam/base';

export interface Demand {
  readonly job: string;
  /** How many it waits for now, or 0. */
  readonly slots: number;
  /** How many are kept for it, as a job that has lost its own or is about to move. Such a job goes first. */
  readonly owed: number;
  /** The workers whose slots have too little memory for it. */
  readonly tooSmall?: readonly string[];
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
  /** Further workers, whose slots have too little memory for the job. */
  readonly tooSmall?: number;
  /** Further workers, of an earlier release. */
  readonly outdated?: number;
}

export type Placement = { readonly job: string } & (
  | { /** By subtask. */ readonly workers: readonly string[] }
  | { readonly shortage: Shortage }
);

/** Gives each job, in turn, all its slots or none. They are spread over the workers that have the most room. */
export function place(demands: readonly Demand[], offers: readonly Offer[]): Placement[] {
  const room = offers.map((offer) => ({ ...offer }));
  const roomFor = ({ tooSmall }: Demand) => room.filter(({ worker }) => !tooSmall?.includes(worker));
  const free = (demand: Demand): number => sumOf(roomFor(demand), ({ freeSlots }) => freeSlots);
  let owedToAll = demands.reduce((sum, { owed }) => sum + owed, 0);
  const reservedFrom = (demand: Demand): number => (demand.owed > 0 ? 0 : Math.min(owedToAll, free(demand)));
  const takeSlot = (demand: Demand): string => {
    const roomiest = roomFor(demand).reduce((best, offer) => (offer.freeSlots > best.freeSlots ? offer : best));
    roomiest.freeSlots -= 1;
    return roomiest.worker;
  };
  const placed: Placement[] = [];
  const waiting: Demand[] = [];
  for (const demand of demands.filter(({ slots }) => slots > 0).sort((a, b) => Math.sign(b.owed) - Math.sign(a.owed))) {
    if (demand.slots > free(demand) - reservedFrom(demand)) waiting.push(demand);
    else {
      placed.push({ job: demand.job, workers: Array.from({ length: demand.slots }, () => takeSlot(demand)) });
      owedToAll -= Math.min(demand.owed, demand.slots);
    }
  }
  const shortageOf = (demand: Demand): Shortage => {
    const reserved = reservedFrom(demand);
    const workers = roomFor(demand).length;
    const tooSmall = offers.length - workers;
    return {
      needed: demand.slots,
      free: free(demand) - reserved,
      workers,
      ...(reserved > 0 && { reserved }),
      ...(tooSmall > 0 && { tooSmall }),
    };
  };
  return [...placed, ...waiting.map((demand) => ({ job: demand.job, shortage: shortageOf(demand) }))];
}

export function describeShortage({ needed, free, workers, reserved, tooSmall, outdated }: Shortage): string {
  const kept = reserved === undefined ? '' : `, besides ${reserved} kept for jobs that have lost theirs`;
  const small = tooSmall === undefined ? '' : `; the slots of ${tooSmall} more are too small for its --state-memory`;
  const old = outdated === undefined ? '' : `; ${outdated} more run an earlier release`;
  return `it needs ${needed} slot(s), and ${free} are free on ${workers} worker(s)${kept}${small}${old}`;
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
