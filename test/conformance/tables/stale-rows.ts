// The one departure. The inner join of Kafka Streams can keep a row that has lost its partner or has been deleted.
import type { Results } from './script.ts';

/** The keys of the inner join for which the same application's left join has no row, or no partner. */
export function staleKeys({ inner, left }: Results): string[] {
  return Object.keys(inner).filter((key) => left[key]?.endsWith('+none>') ?? true);
}

export function withoutStaleRows(results: Results): Results {
  const stale = staleKeys(results);
  const rows = Object.entries(results.inner).filter(([key]) => !stale.includes(key));
  return { ...results, inner: Object.fromEntries(rows) };
}
