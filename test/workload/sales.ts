import { z } from 'zod';

export const Order = z.object({ id: z.number(), customer: z.number(), at: z.number(), note: z.string() });
export const Payment = z.object({ id: z.number(), at: z.number(), note: z.string() });
export type Order = z.infer<typeof Order>;
export type Payment = z.infer<typeof Payment>;

export interface Sales {
  readonly orders: readonly Order[];
  readonly payments: readonly Payment[];
}

export const PAY_WITHIN_MS = 2000;
export const LONGEST_DELAY_MS = 3000;
export const WINDOW_MS = 500;

const START_MS = Date.UTC(2024, 0, 1);
const CUSTOMERS = 97;
/** Large enough that what the joins hold does not fit in 1 MB a slot, and goes to RocksDB. */
const NOTE = 'n'.repeat(300);

/** One order each millisecond. A tenth are never paid, and a third of the payments come too late to match. */
export function sales(first: number, count: number): Sales {
  const ids = Array.from({ length: count }, (_, index) => first + index);
  return {
    orders: ids.map((id) => ({ id, customer: id % CUSTOMERS, at: START_MS + id, note: NOTE })),
    payments: ids
      .filter((id) => id % 10 !== 0)
      .map((id) => ({ id, at: START_MS + id + ((id * 613) % LONGEST_DELAY_MS), note: NOTE })),
  };
}

/** Fits both topics. The job drops it, but its time closes every window. */
export const CLOSING_RECORD: Order = { id: -1, customer: 0, at: Date.UTC(2025, 0, 1), note: '' };
