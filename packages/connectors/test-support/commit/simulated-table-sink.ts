import { z } from 'zod';
import { type Dialect, SINK_RETRY_TIMEOUT_MS, type TransactionalSink } from '../../src/commit/commit-context.ts';
import { CommitProtocol } from '../../src/commit/commit-protocol.ts';
import type { RowBatch, RowBatcher } from '../../src/commit/transactions.ts';
import { retry } from '../../src/driver/retry.ts';
import type { SinkContext, SinkDriver } from '../../src/driver/sink-driver.ts';
import type { SimulatedStore } from './simulated-store.ts';

const DIALECT: Dialect = {
  systemName: 'the simulated store',
  targetNoun: 'table',
  serverNoun: 'database',
  familyCodec: z.object({ name: z.string(), target: z.string(), markerStore: z.string() }),
};

export interface TableOptions {
  readonly table: string;
  readonly prefix?: string;
  readonly timeoutMs?: number;
}

class LineBatcher implements RowBatcher {
  bytes = 0;
  private lines: string[] = [];

  add(record: unknown): void {
    const line = JSON.stringify(record);
    this.lines.push(line);
    this.bytes += line.length + 8;
  }

  drain(): RowBatch[] {
    const bytes = Buffer.from(this.lines.join('\n'));
    this.lines = [];
    this.bytes = 0;
    return [{ partition: 0, bytes }];
  }
}

/** The least that a sink on the commit protocol consists of. */
export function simulatedTableSink(
  store: SimulatedStore,
  { table, prefix = 'sangam', timeoutMs = 60_000 }: TableOptions,
  context: SinkContext,
  chunkBytes: number,
): SinkDriver {
  const closing = new AbortController();
  const { signal } = closing;
  const connection = store.connect(timeoutMs, context.clock, (bytes) => bytes.toString().split('\n'));
  const sink: TransactionalSink = {
    dialect: DIALECT,
    transactions: connection.transactions,
    familyOf: (target, lineage) => ({
      name: `${prefix}-${lineage}:${target}:${context.name}`,
      target,
      markerStore: 'markers',
    }),
    prepareTarget: (target) => retry({ ...context, signal }, SINK_RETRY_TIMEOUT_MS, () => connection.describe(target)),
  };
  const commits = new CommitProtocol(sink, context, signal, chunkBytes);
  return {
    recover: (recovery) => commits.recover(recovery, table),
    open: async (start) => commits.openWriter(new LineBatcher(), start),
    close() {
      closing.abort();
      connection.close();
      return commits.close();
    },
  };
}
