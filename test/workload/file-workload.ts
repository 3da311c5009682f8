import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { scratchFolder } from '../../tools/command.ts';
import { partLines } from '../support/parts.ts';
import { type Audit, audit } from './audit.ts';
import { CUSTOMER_HISTORY, type Sales, sales } from './sales.ts';

export const SALES_JOB = fileURLToPath(new URL('job.ts', import.meta.url));
const FILES_PER_INPUT = 3;

/** The sales job from files to files. */
export class FileWorkload {
  readonly params: { input: string; output: string };
  private readonly sales: Sales;

  constructor(orderCount: number) {
    this.sales = { ...sales(0, orderCount), customers: CUSTOMER_HISTORY };
    const files: Record<string, string> = {};
    for (const name of ['orders', 'payments', 'customers'] as const) {
      for (const record of this.sales[name]) {
        const file = `${name}-${record.id % FILES_PER_INPUT}.jsonl`;
        files[file] = `${files[file] ?? ''}${JSON.stringify(record)}\n`;
      }
    }
    this.params = { input: scratchFolder(files), output: join(scratchFolder(), 'rows') };
  }

  /** What a reader of `part-*.jsonl` sees. */
  rows(folder = this.params.output): string[] {
    return partLines(folder).map((line) => JSON.parse(line));
  }

  audit(rows = this.rows()): Audit {
    return audit(this.sales, rows);
  }
}
