export interface Demand {
  readonly job: string;
  readonly slots: number;
  /** A job that has lost its slots goes before those that never had any. */
  readonly hasRun: boolean;
}

export interface Offer {
  readonly worker: string;
  readonly freeSlots: number;
}

export interface Shortage {
  readonly needed: number;
  readonly free: number;
  readonly workers: number;
}

export type Placement = { readonly job: string } & (
  | { /** By subtask. */ readonly workers: readonly string[] }
  | { readonly shortage: Shortage }
);

/** Gives each job, in turn, all its slots or none. They are spread over the workers that have the most room. */
export function place(demands: readonly Demand[], offers: readonly Offer[]): Placement[] {
  const room = offers.map((offer) => ({ ...offer }));
  const free = (): number => room.reduce((sum, offer) => sum + offer.freeSlots, 0);
  const takeSlot = (): string => {
    const roomiest = room.reduce((best, offer) => (offer.freeSlots > best.freeSlots ? offer : best));
    roomiest.freeSlots -= 1;
    return roomiest.worker;
  };
  const placed: Placement[] = [];
  const waiting: Demand[] = [];
  for (const demand of demands.toSorted((a, b) => Number(b.hasRun) - Number(a.hasRun))) {
    if (demand.slots > free()) waiting.push(demand);
    else placed.push({ job: demand.job, workers: Array.from({ length: demand.slots }, takeSlot) });
  }
  const shortageOf = (needed: number): Shortage => ({ needed, free: free(), workers: offers.length });
  return [...placed, ...waiting.map(({ job, slots }) => ({ job, shortage: shortageOf(slots) }))];
}
