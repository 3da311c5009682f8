import { defineJob, fromFile, toMySql, toPostgres } from 'sangam';
import { Order } from '../data/records.ts';
import { param } from './endpoints.ts';

export default defineJob('to-database', (job) => {
  const url = param(job, 'url');
  const toDatabase = url.startsWith('mysql') ? toMySql : toPostgres;
  const key = param(job, 'mode') === 'upsert' ? ['id'] : undefined;
  job
    .source('orders', fromFile(`${param(job, 'input')}/*.jsonl`, { schema: Order }))
    .sink('output', toDatabase({ url, table: 'orders', key }));
});
