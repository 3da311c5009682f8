import { type Customer, type Order, PAY_WITHIN_MS, type Payment, TOWNS, WINDOW_MS } from './sales.ts';

export interface AuditedInput {
  readonly orders: readonly Omit<Order, 'note'>[];
  readonly payments: readonly Omit<Payment, 'note'>[];
  /** In their order of change. */
  readonly customers: readonly Omit<Customer, 'note'>[];
}

export interface Audit {
  readonly expected: number;
  readonly lost: number;
  readonly repeated: number;
  /** Rows that the batch answer does not have at all. */
  readonly wrong: number;
  readonly examples: readonly string[];
}

export const EXACT = { lost: 0, repeated: 0, wrong: 0, examples: [] };

/** What job.ts must write, worked out over the whole input with none of Sangam's code. Ids are unique in each input. */
export function* batchAnswer({ orders, payments, customers }: AuditedInput): Generator<string> {
  const townIds = new Map(customers.map(({ id, town }) => [id, town]));
  const unmatched = new Map(payments.map(({ id, at }) => [id, at]));
  const counts = new Map<number, number>();
  const windows = new Map<string, number>();
  for (const { id, customer, at } of orders) {
    const delay = (unmatched.get(id) ?? Number.NaN) - at;
    const isPaid = delay >= 0 && delay <= PAY_WITHIN_MS;
    if (isPaid) unmatched.delete(id);
    yield `pair ${id} ${isPaid ? id : '-'}`;
    const townId = townIds.get(customer) ?? null;
    yield `deliver ${id} ${townId === null ? '-' : (TOWNS.find((town) => town.id === townId)?.name ?? 'unknown')}`;
    counts.set(customer, (counts.get(customer) ?? 0) + 1);
    yield `count ${customer} ${counts.get(customer)}`;
    const start = at - (at % WINDOW_MS);
    const [tumbling, sliding] = [`window ${customer}`, `total ${customer}`];
    for (const window of [`${tumbling} ${start}`, `${sliding} ${start}`, `${sliding} ${start - WINDOW_MS}`]) {
      windows.set(window, (windows.get(window) ?? 0) + id);
    }
  }
  for (const id of unmatched.keys()) yield `pair - ${id}`;
  for (const [window, sum] of windows) yield `${window} ${sum}`;
}

export function audit(input: AuditedInput, rows: Iterable<string>): Audit {
  const times = new Map<string, number>();
  for (const row of batchAnswer(input)) times.set(row, 0);
  const faults = { lost: 0, repeated: 0, wrong: 0 };
  const examples: string[] = [];
  const note = (kind: keyof typeof faults, row: string): void => {
    if (++faults[kind] <= 5) examples.push(`${kind}: ${row}`);
  };
  for (const row of rows) {
    const before = times.get(row);
    if (before === undefined) note('wrong', row);
    else times.set(row, before + 1);
    if (before) note('repeated', row);
  }
  for (const [row, count] of times) if (count === 0) note('lost', row);
  return { expected: times.size, ...faults, examples };
}
