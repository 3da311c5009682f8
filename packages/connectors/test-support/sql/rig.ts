import { silentLogger } from '@sangam/base';
import { type ToPostgresOptions, toMySql, toPostgres } from 'sangam';
import { onTestFinished } from 'vitest';
import type { TestDatabase } from '../../../../tools/mariadb.ts';
import { builtInConnectors } from '../../src/index.ts';
import { SinkJobs } from '../sink-job.ts';

export type Options = Partial<ToPostgresOptions<Record<string, unknown>>>;

let tables = 0;

export const toDatabase = (db: TestDatabase) => (db.url.startsWith('mysql') ? toMySql : toPostgres);

/** Jobs whose warnings are kept. `adapt` turns what a test writes into a record. */
export function sinkJobs(adapt = (value: unknown) => value) {
  const warnings: string[] = [];
  const log = { ...silentLogger, warn: (_: object, message: string) => void warnings.push(message) };
  const jobs = new SinkJobs(async (description, context) => {
    const driver = await builtInConnectors.sink(description, { ...context, log });
    return {
      ...driver,
      async open(start) {
        const writer = await driver.open(start);
        const write = writer.write.bind(writer);
        return Object.assign(writer, { write: (value: unknown, time: number) => write(adapt(value), time) });
      },
    };
  });
  onTestFinished(() => jobs.close());
  return { jobs, warnings };
}

/** A new table with these columns, and a sink to it. */
export async function tableRig(db: TestDatabase, columns: string, defaults: Options = {}) {
  const table = `t${++tables}`;
  await db.query(`CREATE TABLE ${table} (${columns})`);
  const { jobs, warnings } = sinkJobs();
  const sink = (options: Options = {}) => toDatabase(db)({ url: db.url, table, ...defaults, ...options });
  return {
    table,
    jobs,
    warnings,
    sink,
    deliver: async (records: unknown[], options?: Options) => (await jobs.start(sink(options))).deliver(records),
    /** In the order of the first column. */
    rows: async (select = '*') =>
      ((await db.query(`SELECT ${select} FROM ${table} ORDER BY 1`)) as object[]).map(Object.values),
    refused: async () =>
      (await db.query(`SELECT reason, record FROM sangam_refused_rows WHERE target = '${table}'`)) as object[],
  };
}
