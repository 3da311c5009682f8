import { defineJob } from 'sangam';
import { Account, knownLogin, Login } from '../data/accounts.ts';
import { read, write } from './endpoints.ts';

export default defineJob('table-join', (job) => {
  const accounts = read(job, 'right', Account)
    .keyBy((account) => account.id)
    .toTable();
  const rows = read(job, 'left', Login)
    .keyBy((login) => login.account)
    .tableJoin(accounts, 'left')
    .apply(knownLogin);
  write(job, rows);
});
