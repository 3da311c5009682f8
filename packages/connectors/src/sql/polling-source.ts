import type { SqlSource } from '@sangam/api';
import { isSangamError, SangamError, sleep } from '@sangam/base';
import { z } from 'zod';
import type { DriverContext, SourceBatch, SourceDriver } from '../driver/source-driver.ts';
import { readStored } from '../driver/stored-format.ts';
import { rawTextOf } from '../formats/decoded-records.ts';
import {
  type ConnectionSettings,
  FIRST_CONTACT_ADVICE,
  FIRST_CONTACT_MS,
  reasonOf,
  type SqlConnection,
} from './connection.ts';
import { type QueryResult, recordsOf } from './result-rows.ts';

const FIRST_RETRY_MS = 250;
const SLOWEST_RETRY_MS = 10_000;

/** What polling needs of a kind of database. */
export interface PolledDatabase<Connection extends SqlConnection> {
  connect(settings: ConnectionSettings): Connection;
  /** Runs a user's query. Times without a zone are read in `timeZone`. */
  select(connection: Connection, sql: string, timeZone: string): Promise<QueryResult>;
  mayPass(error: unknown): boolean;
}

const positionSchema = z.object({ version: z.literal(1), polls: z.int().min(0) });
const positionAt = (polls: number): z.infer<typeof positionSchema> => ({ version: 1, polls });

export function pollingSource<Connection extends SqlConnection>(
  database: PolledDatabase<Connection>,
  source: SqlSource,
  { name, clock, log, time }: DriverContext,
): SourceDriver {
  const closing = new AbortController();
  const { signal } = closing;
  let connection: Connection | undefined;

  /** Each query has a connection of its own, so that none lies idle between polls and goes stale. */
  async function runQuery(sql: string): Promise<QueryResult> {
    const own = database.connect({ ...source, clock, signal });
    connection = own;
    try {
      return await database.select(own, sql, time?.timeZone ?? 'UTC');
    } finally {
      await own.close();
    }
  }

  async function query(sql: string, retryTimeoutMs: number): Promise<QueryResult> {
    const deadlineMs = clock.elapsedMs() + retryTimeoutMs;
    for (let waitMs = FIRST_RETRY_MS; ; waitMs = Math.min(2 * waitMs, SLOWEST_RETRY_MS)) {
      signal.throwIfAborted();
      try {
        const result = await runQuery(sql);
        if (waitMs > FIRST_RETRY_MS) log.info({ source: name }, `Source '${name}' has reached ${source.label} again.`);
        return result;
      } catch (error) {
        const problem = `Source '${name}' cannot query ${source.label}: ${reasonOf(error)}.`;
        if (!database.mayPass(error))
          throw new SangamError(isSangamError(error) ? error.code : 'SANGAM_CONNECTOR', problem);
        if (clock.elapsedMs() + waitMs > deadlineMs) {
          throw new SangamError('SANGAM_CONNECTOR', `${problem} ${FIRST_CONTACT_ADVICE}`);
        }
        log.warn({ source: name }, `${problem} Trying again in ${waitMs} ms.`);
        await sleep(clock, waitMs, signal);
      }
    }
  }

  async function poll(number: number): Promise<SourceBatch> {
    const result = await query(source.query, Number.POSITIVE_INFINITY);
    const names = result.columns.map((column) => column.name);
    const repeated = names.find((column, index) => names.indexOf(column) !== index);
    if (repeated !== undefined) {
      const problem = `The query of source '${name}' gives two columns named '${repeated}'. Rename one with AS.`;
      throw new SangamError('SANGAM_CONNECTOR', problem);
    }
    return {
      count: 1,
      read: () => recordsOf(result, source.fields, time),
      raw: () => rawTextOf(result.rows.map((row) => Object.fromEntries(names.map((key, at) => [key, row[at]])))),
      place: () => `${source.label}, poll ${number}`,
      position: positionAt(number),
      caughtUp: true,
      loaded: true,
    };
  }

  return {
    async discover(_, known) {
      if (known.length > 0) return [];
      await query('SELECT 1', FIRST_CONTACT_MS);
      return [{ id: 'query', position: positionAt(0) }];
    },
    hasMore: () => source.everyMs !== null,
    open(split) {
      let { polls } = readStored(positionSchema, 1, split.position, `The position of source '${name}'`);
      let dueMs = clock.elapsedMs();
      return {
        async next() {
          if (source.everyMs === null && polls > 0) return null;
          if (dueMs > clock.elapsedMs()) await sleep(clock, dueMs - clock.elapsedMs(), signal);
          const batch = await poll(++polls);
          dueMs = clock.elapsedMs() + (source.everyMs ?? 0);
          return batch;
        },
      };
    },
    async close() {
      closing.abort();
      await connection?.close();
    },
  };
}
