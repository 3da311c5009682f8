import type { SourceSystems } from '@sangam/api';
import { isSangamError, messageOf, SangamError, sleep } from '@sangam/base';
import { z } from 'zod';
import type { DriverContext, SourceBatch, SourceDriver } from '../driver/source-driver.ts';
import { readStored } from '../driver/stored-format.ts';
import { codeOf } from '../file/file-errors.ts';
import { rawTextOf } from '../formats/decoded-records.ts';
import { type QueryResult, runQuery } from './query.ts';
import { recordsOf } from './rows.ts';

const FIRST_RETRY_MS = 250;
const SLOWEST_RETRY_MS = 10_000;
/** A database that has never answered is more likely a wrong address than an outage. */
const FIRST_CONTACT_MS = 10_000;

/**
 * Server errors that pass: too many connections (1040, 1203, 1226), a shutdown or a node that is not ready (1047,
 * 1053), network faults (1152 to 1161), locks (1205, 1213), and a query or connection that was killed (1317, 1927).
 */
const PASSING_SERVER_ERRORS = [1040, 1047, 1053, 1152, 1158, 1159, 1160, 1161, 1203, 1205, 1213, 1226, 1317, 1927];
const NETWORK_CODES = /^(?:PROTOCOL_CONNECTION_LOST|E(?:CONN\w+|PIPE|TIMEDOUT|NOTFOUND|AI_AGAIN|HOST\w+|NET\w+))$/;

const positionSchema = z.object({ version: z.literal(1), polls: z.int().min(0) });
const positionAt = (polls: number): z.infer<typeof positionSchema> => ({ version: 1, polls });

function mayPass(error: unknown): boolean {
  if (isSangamError(error)) return error.code === 'SANGAM_UNAVAILABLE';
  const errno = error instanceof Error && 'errno' in error ? Number(error.errno) : 0;
  return NETWORK_CODES.test(codeOf(error)) || PASSING_SERVER_ERRORS.includes(errno);
}

export function mySqlSource(source: SourceSystems['mysql'], { name, clock, log, time }: DriverContext): SourceDriver {
  const closing = new AbortController();
  const { signal } = closing;

  async function query(sql: string, retryTimeoutMs: number): Promise<QueryResult> {
    const deadlineMs = clock.elapsedMs() + retryTimeoutMs;
    for (let waitMs = FIRST_RETRY_MS; ; waitMs = Math.min(2 * waitMs, SLOWEST_RETRY_MS)) {
      signal.throwIfAborted();
      try {
        const result = await runQuery(source, sql, clock, signal);
        if (waitMs > FIRST_RETRY_MS) log.info({ source: name }, `Source '${name}' has reached ${source.label} again.`);
        return result;
      } catch (error) {
        const reason = (messageOf(error) || codeOf(error)).replace(/\.$/, '');
        const problem = `Source '${name}' cannot query ${source.label}: ${reason}.`;
        if (!mayPass(error)) throw new SangamError(isSangamError(error) ? error.code : 'SANGAM_CONNECTOR', problem);
        if (clock.elapsedMs() + waitMs > deadlineMs) {
          throw new SangamError('SANGAM_CONNECTOR', `${problem} Check the url, and that the server is running.`);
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
    close: async () => closing.abort(),
  };
}
