import { writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { InvalidArgumentError } from 'commander';
import { ROOT } from '../../tools/build/layout.ts';
import type { Cluster } from '../../tools/cluster.ts';
import type { Audit } from '../workload/audit.ts';

export function positiveNumber(text: string): number {
  if (!(Number(text) > 0 && Number.isFinite(Number(text)))) throw new InvalidArgumentError('Give a number above 0.');
  return Number(text);
}

/** A line of progress, on standard error, with the time of day by which the servers' logs can be matched to it. */
export function tell(message: string): void {
  console.error(`${new Date().toISOString().slice(11, 19)}  ${message}`);
}

/** Prints the count of rows, and tells whether it is exact. */
export function reportAudit({ expected, lost, repeated, wrong, examples }: Audit): boolean {
  console.log(`Rows: ${expected} expected, ${lost} lost, ${repeated} repeated, ${wrong} wrong`);
  for (const example of examples) console.log(`  ${example}`);
  return lost + repeated + wrong === 0;
}

/** The servers' logs are all that a campaign leaves behind, and only when it fails. */
export async function keepingLogsOnFailure(
  name: string,
  cluster: Cluster,
  run: () => Promise<boolean>,
): Promise<boolean> {
  const hasPassed = await run().catch((error) => {
    console.error(error);
    return false;
  });
  if (hasPassed) return true;
  const file = join(ROOT, '.cache', `${name}.log`);
  writeFileSync(file, cluster.logs(Number.POSITIVE_INFINITY));
  console.log(`FAILED. The servers' logs are in ${relative(ROOT, file)}`);
  return false;
}
