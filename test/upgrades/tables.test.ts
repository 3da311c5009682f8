import { describe, expect, it } from 'vitest';
import { Versions } from './versions.ts';

const id = (row) => row.id;
const tableOf = (stream) => stream.keyBy(id).toTable();
const pair = (order, payment) => `${order.id} ${payment?.amount}`;
const ORDER = { id: 7, payment: 8 };
const PAYMENT = { id: 8, amount: 5 };

async function saved(version, payments = [PAYMENT]) {
  const versions = new Versions();
  await versions.run(version, { parallelism: 2 });
  await versions.push('orders', ORDER);
  if (payments.length > 0) await versions.push('payments', ...payments);
  await versions.save();
  return versions;
}

describe('a table join', () => {
  const version =
    ({ kind = 'inner', key = (order) => order.payment, loadFirst = true } = {}) =>
    (orders, payments) =>
      orders.keyBy(key).tableJoin(tableOf(payments), kind, { loadFirst }).apply(pair);

  it('keeps its table when its kind changes', async () => {
    const versions = await saved(version());
    await versions.run(version({ kind: 'left' }));
    await versions.push('orders', { id: 1, payment: 8 }, { id: 2, payment: 9 });
    expect([await versions.end(), versions.warnings]).toEqual([['7 5', '1 5', '2 undefined'], []]);
  });

  it('lets waiting records go, once, when loadFirst is turned off', async () => {
    const versions = await saved(version(), []);
    await versions.run(version({ kind: 'left', loadFirst: false }));
    await versions.save();
    expect(versions.outputs).toHaveLength(1);
    await versions.run(version({ kind: 'left' }));
    expect(await versions.end()).toEqual(['7 undefined']);
  });

  it('refuses another key for its records', async () => {
    const versions = await saved(version());
    await expect(versions.run(version({ key: id }))).rejects.toThrow(/left key function of "op" now gives 7/);
  });
});

describe('a join by foreign key', () => {
  const version =
    ({ kind = 'inner', foreignKey = (order) => order.payment, fn = pair } = {}) =>
    (orders, payments) =>
      tableOf(orders).join(tableOf(payments), foreignKey, kind).apply(fn).changes();

  it('applies a new function to the rows that change from then on', async () => {
    const versions = await saved(version());
    await versions.run(version({ foreignKey: ({ payment }) => payment, fn: (_, { amount }) => `${amount}` }));
    await versions.push('payments', { id: 8, amount: 6 });
    expect([(await versions.end()).map(({ value }) => value), versions.warnings]).toEqual([['7 5', '6'], []]);
  });

  it.each([
    ['foreign key', { foreignKey: id }, /key function of "op\/partners" now gives 7/],
    ['kind', { kind: 'left' }, /was "inner foreign-key join \(keys\)"/],
  ])('refuses another %s, which rows at rest would not follow', async (_, change, message) => {
    const versions = await saved(version());
    await expect(versions.run(version(change))).rejects.toThrow(message);
  });
});

it("refuses a stream's versions for an as-of join with a table", async () => {
  const version = (prepare) => (orders, payments) => orders.keyBy(id).asOfJoin(prepare(payments)).apply(pair);
  const versions = await saved(version((payments) => payments.keyBy(id)));
  await expect(versions.run(version(tableOf))).rejects.toThrow(/is now "as-of join with a table"/);
});
