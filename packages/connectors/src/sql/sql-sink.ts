import { formatTableName, type SqlSink } from '@sangam/api';
import { isSangamError, SangamError } from '@sangam/base';
import { z } from 'zod';
import { type Dialect, SINK_RETRY_TIMEOUT_MS, type TransactionalSink } from '../commit/commit-context.ts';
import { CommitProtocol } from '../commit/commit-protocol.ts';
import type { LogFamily } from '../commit/transactions.ts';
import { retry } from '../driver/retry.ts';
import type { SinkContext, SinkDriver } from '../driver/sink-driver.ts';
import { FIRST_CONTACT_ADVICE, FIRST_CONTACT_MS } from './connection.ts';
import type { SinkDatabase } from './database.ts';
import { RecordBatcher } from './record-batcher.ts';
import { Session } from './session.ts';
import { SqlTransactions, tableNameOf } from './sql-transactions.ts';
import { Target } from './target.ts';

const MARKER_TABLE = 'sangam_commits';

function dialectOf({ system, systemName }: SinkDatabase): Dialect {
  const stored = z.object({ system: z.literal(system), name: z.string(), table: z.string(), markerTable: z.string() });
  return {
    systemName,
    targetNoun: 'table',
    serverNoun: 'database',
    familyCodec: z.codec(stored, z.custom<LogFamily>(), {
      decode: ({ name, table, markerTable }) => ({ name, target: table, markerStore: markerTable }),
      encode: ({ name, target, markerStore }) => ({ system, name, table: target, markerTable: markerStore }),
    }),
  };
}

export function sqlSink(database: SinkDatabase, sink: SqlSink, context: SinkContext): SinkDriver {
  const { name, clock, log } = context;
  const closing = new AbortController();
  const { signal } = closing;
  const session = new Session(database, { ...sink, clock, signal }, `The sink '${name}' cannot write to ${sink.label}`);

  /** Fails unless the table can be written exactly once, by this key. */
  const describe = (table: string, key: readonly string[], retryTimeoutMs = SINK_RETRY_TIMEOUT_MS): Promise<Target> =>
    retry({ clock, log, signal }, retryTimeoutMs, () =>
      session.run(async (connection) => {
        const target = await Target.require(database, connection, tableNameOf(table));
        target.keyColumns(key);
        return target;
      }),
    );

  const transactional: TransactionalSink = {
    dialect: dialectOf(database),
    transactions: new SqlTransactions({ database, session, sink, name, log }),
    familyOf: (target, lineage) => ({
      name: `sangam-${lineage}:${target}:${name}`,
      target,
      markerStore: formatTableName(
        sink.markerTable ? tableNameOf(sink.markerTable) : { ...tableNameOf(target), name: MARKER_TABLE },
      ),
    }),
    // Each transaction looks at its table.
    prepareTarget: async () => ({ partitions: 1 }),
  };
  const commits = new CommitProtocol(transactional, context, signal);

  return {
    async recover(recovery) {
      // Before any marker is written. A restore leaves it to `open`, so that what is owed is committed first.
      if (recovery.restored === null) {
        await describe(sink.table, sink.key, FIRST_CONTACT_MS).catch((error: unknown) => {
          if (!isSangamError(error, 'SANGAM_UNAVAILABLE') || signal.aborted) throw error;
          throw new SangamError('SANGAM_CONNECTOR', `${error.message} ${FIRST_CONTACT_ADVICE}`);
        });
      }
      return commits.recover(recovery, formatTableName(tableNameOf(sink.table)));
    },
    async open(start) {
      return commits.openWriter(new RecordBatcher(sink, name, await describe(sink.table, sink.key)), start);
    },
    async close() {
      closing.abort();
      await Promise.all([session.close(), commits.close()]);
    },
  };
}
