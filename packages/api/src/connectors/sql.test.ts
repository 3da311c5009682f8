import { expect, it } from 'vitest';
import { buildJob, defineJob } from '../job.ts';
import { fromElements, fromPostgres, secret, toMySql, toPostgres } from './index.ts';
import { foldKeyPart } from './sql-key.ts';
import { formatTableName, parseTableName } from './sql-table-name.ts';

const url = 'postgresql://u:hunter2@h:1/db?password=hunter2';

it.each([
  [() => toPostgres({ url, table: 'a.b.c' }), 'toPostgres: table must be a name'],
  [() => toPostgres({ url, table: '"a' }), 'table must be a name'],
  [() => toPostgres({ url, table: 't', key: 'id' }), 'key must be an array'],
  [() => toPostgres({ url, table: 't', isDelete: () => true }), 'isDelete needs key'],
  [() => toPostgres({ url, table: 't', onRefusedRow: 'skip' }), "one of 'fail', 'set-aside'"],
  [() => toMySql({ url, table: 't' }), 'toMySql: url must look like mysql://'],
  [() => fromPostgres({ url: 'postgres://u:12/hunter2@h/db', query: 'q' }), 'url must look like postgres://'],
])('refuses wrong options, and shows no password %#', (make, message) => {
  expect(make).toThrow(message);
  expect(make).not.toThrow('hunter2');
});

it('labels a sink without its credentials', () => {
  expect(toPostgres({ url, table: 't' }).label).toBe('table t of postgres://h:1/db');
  expect(toMySql({ url: secret('DB'), table: 't' }).label).toBe('table t of the database in $DB');
});

it('routes by key only where there is one', () => {
  const definition = defineJob('job', (job) => {
    const rows = job.source('rows', fromElements([{ id: 1 }]));
    rows.sink('inserts', toPostgres({ url, table: 't' }));
    rows.sink('upserts', toPostgres({ url, table: 't', key: ['id'] }));
  });
  const inputs = buildJob(definition, {}).nodes.flatMap((node) => node.inputs);
  expect(inputs.map(({ partitioning }) => partitioning)).toEqual(['forward', 'hash']);
});

it('folds the spellings of a key into one, and keeps other keys apart', () => {
  const keys = [
    [7, 7n, '7', '07', '7.0'],
    [2n ** 62n, `0${2n ** 62n}`],
    [2n ** 62n + 1n],
    ['Zoë', 'zoe ', 'ZOE', Buffer.from('Zoë')],
    ['Straße', 'strasse'],
    [new Date('2021-03-26'), '2021-03-26', '2021-03-26 00:00:00', '2021-03-26T01:00:00.000+01:00'],
  ];
  const folded = keys.flatMap((spellings) => [...new Set(spellings.map(foldKeyPart))]);
  expect([folded.length, new Set(folded).size]).toEqual([keys.length, keys.length]);
});

it.each([
  ['Orders', undefined, 'Orders'],
  ['sales.order lines', 'sales', 'order lines'],
  ['`a.b`."c""d"', 'a.b', 'c"d'],
  ['"""a"', undefined, '"a'],
])('reads the table name %s', (text, schema, name) => {
  expect(parseTableName(text)).toEqual({ schema, name });
  expect(parseTableName(formatTableName({ schema, name }))).toEqual({ schema, name });
});
