import { z } from 'zod';

export const Order = z.object({ id: z.number(), customer: z.number(), at: z.number(), note: z.string() });
export const Payment = z.object({ id: z.number(), at: z.number(), note: z.string() });
/** A change of a table. Without a town, it is a delete. */
export const Customer = z.object({ id: z.number(), town: z.number().nullable(), note: z.string() });
export type Customer = z.infer<typeof Customer>;
export type Order = z.infer<typeof Order>;
export type Payment = z.infer<typeof Payment>;

export interface Sales {
  readonly orders: readonly Order[];
  readonly payments: readonly Payment[];
  /** They repeat a customer's last change, so the table is written to and no row depends on when. */
  readonly customers: readonly Customer[];
}

export const PAY_WITHIN_MS = 2000;
export const LONGEST_DELAY_MS = 3000;
export const WINDOW_MS = 500;

const START_MS = Date.UTC(2024, 0, 1);
const CUSTOMERS = 97;
/** Large enough that what the joins hold does not fit in 1 MB a slot, and goes to RocksDB. */
const NOTE = 'n'.repeat(300);

/** Some customers name a town that is not here. */
export const TOWNS = ['Pune', 'Agra', 'Kochi', 'Surat'].map((name, id) => ({ id, name }));

/** What the table holds before the job starts. Each customer has moved, and a fifth have been deleted since. */
export const CUSTOMER_HISTORY: readonly Customer[] = [
  ...Array.from({ length: 2 * CUSTOMERS }, (_, n) => ({ id: n % CUSTOMERS, town: n % 5, note: NOTE })),
  ...Array.from({ length: CUSTOMERS }, (_, id) => lastChangeOf(id)),
];

function lastChangeOf(id: number): Customer {
  return { id, town: id % 5 === 0 ? null : id % 6, note: NOTE };
}

/** One order each millisecond. A tenth are never paid, and a third of the payments come too late to match. */
export function sales(first: number, count: number): Sales {
  const ids = Array.from({ length: count }, (_, index) => first + index);
  return {
    orders: ids.map((id) => ({ id, customer: id % CUSTOMERS, at: START_MS + id, note: NOTE })),
    payments: ids
      .filter((id) => id % 10 !== 0)
      .map((id) => ({ id, at: START_MS + id + ((id * 613) % LONGEST_DELAY_MS), note: NOTE })),
    customers: ids.filter((id) => id % 10 === 0).map((id) => lastChangeOf(id % CUSTOMERS)),
  };
}

/** Fits both topics. The job drops it, but its time closes every window. */
export const CLOSING_RECORD: Order = { id: -1, customer: 0, at: Date.UTC(2025, 0, 1), note: '' };
