// The state of every table operator. Savepoints of it are checked in, so it must never change.
import { defineJob, fromElements } from 'sangam';
import { haltingSource } from './halting-source.ts';

const KEYS = ['a', 7, 9007199254740993n, ['b', 2n], true, 'gone'];
/** So that the rows of the first foreign key fill several pages. */
const NOTE = 'n'.repeat(200);

// A key's changes are all in one split. The second half changes few keys, so most final rows come from the savepoint.
const item = (n: number) => ({
  key: n % (n < 60 ? 50 : 8),
  row: n % 11 === 9 ? null : { n, shop: n % 13 === 0 ? null : KEYS[n % 2 ? 0 : (n / 2) % 6], note: NOTE },
});
const shop = (n: number) => ({ key: KEYS[n % (n < 60 ? 6 : 2)], row: n % 12 === 11 ? null : `shop${n}`, ts: n });
const sale = (n: number) => ({ id: `sale${n}`, item: n % 53, shop: KEYS[n % 6], ts: n + 3 });
const colours = Array.from({ length: 60 }, (_, n) => ({ key: n, name: `colour${n}` }));

export default defineJob('tables', (job) => {
  const time = { timestamp: ({ ts }: { ts: number }) => ts, outOfOrderness: 20, maxDrift: Number.POSITIVE_INFINITY };
  const sales = job.source('sales', haltingSource(job, sale), time);
  const shops = job
    .source('shops', haltingSource(job, shop), time)
    .keyBy(({ key }) => key)
    .toTable(({ row }) => row);
  const items = job
    .source('items', haltingSource(job, item))
    .keyBy(({ key }) => key)
    .toTable(({ row }) => row);
  const loaded = job
    .source('colours', fromElements(colours))
    .keyBy(({ key }) => key)
    .toTable();

  const stocked = items
    .join(shops, (row) => row.shop, 'left')
    .apply(({ n }, name) => `item${n} ${name}`)
    .name('stocked');
  const byItem = sales.keyBy((row) => row.item);
  byItem
    .tableJoin(stocked, 'left')
    .apply(({ id }, row) => `${id} ${row}`)
    .name('waiting')
    .print('waiting rows');
  byItem
    .tableJoin(loaded)
    .apply(({ id }, { name }) => `${id} ${name}`)
    .name('loaded')
    .print('loaded rows');
  sales
    .keyBy((row) => row.shop)
    .asOfJoin(shops, 'left')
    .apply(({ id }, name) => `${id} ${name}`)
    .name('as-of')
    .print('as-of rows');
});
