import { invalidJob } from '../checks.ts';
import type { Flow } from '../graph/flow.ts';

/** Refuses a side that records would wait for without end. `cure` begins a sentence. */
export function requireLoadable({ sources }: Flow, cure: string): void {
  for (const { name, operation } of sources) {
    if (operation.kind !== 'source' || operation.connector.canLoadFirst) continue;
    throw invalidJob(
      `loadFirst cannot wait for source "${name}", because a ${operation.connector.system} source cannot tell when ` +
        `it has delivered all that it had. ${cure}, or read this side from a file, Kafka or a database.`,
    );
  }
}
