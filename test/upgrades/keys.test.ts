import { session, tumbling, valueState } from 'sangam';
import { describe, expect, it } from 'vitest';
import { Versions } from './versions.ts';

const ORDER = { id: 7, shop: 3, total: 10, buyer: { name: 'Ann' } };
const PAYMENT = { order: 8, amount: 5 };
const id = (order) => order.id;
const order = (payment) => payment.order;
const pair = (left, right) => `${left?.id} ${right?.order}`;
const count = valueState('count');

function counting(_record, ctx) {
  ctx.state(count).set((ctx.state(count).get() ?? 0) + 1);
  ctx.emit(ctx.state(count).get());
}

const windowJoin = (assigner) => (l, lKey, r, rKey) => l.join(r).where(lKey).equalTo(rKey).window(assigner).apply(pair);
const JOINS = {
  'an interval join': (l, lKey, r, rKey) => l.keyBy(lKey).intervalJoin(r.keyBy(rKey)).between(-5, 5).apply(pair),
  'an as-of join': (l, lKey, r, rKey) => l.keyBy(lKey).asOfJoin(r.keyBy(rKey)).apply(pair),
  'a window join': windowJoin(tumbling(10)),
  'a session join': windowJoin(session(10)),
};
const WITHOUT_ROWS = {
  'a process function': (l, lKey) => l.keyBy(lKey).process(counting),
  'connected streams': (l, lKey, r, rKey) =>
    l.connect(r).keyBy(lKey, rKey).process({ left: counting, right: counting }),
  'a keyed broadcast': (l, lKey, r) =>
    l
      .keyBy(lKey)
      .connect(r.broadcast())
      .process({ record: counting, broadcast() {} }),
};
const ALL = {
  ...JOINS,
  'a window': (l, lKey) =>
    l
      .keyBy(lKey)
      .window(tumbling(10))
      .apply((rows) => rows.length),
  ...WITHOUT_ROWS,
};
const interval = JOINS['an interval join'];

const version =
  (build, { key = id, before = (record) => record } = {}) =>
  (orders, payments) => {
    payments.print('payments');
    return build(orders.map(before), key, payments, order);
  };

async function saved(first, { payments = [PAYMENT], orders = [ORDER], isReleased = false } = {}) {
  const versions = new Versions();
  await versions.run(first, { parallelism: 2, fingerprint: 'first' });
  await versions.push('orders', ...orders);
  await versions.push('payments', ...payments);
  await versions.save();
  if (isReleased) versions.saveAsReleased();
  return versions;
}

describe.each(Object.entries(ALL))('the state of %s', (name, build) => {
  it('fits a key function that is only rewritten, and none that gives other keys', async () => {
    const versions = await saved(version(build));
    await versions.run(version(build, { key: ({ id }) => BigInt(id) }));
    // Without a record in between, what was sampled has to last.
    await versions.save();
    await versions.push('orders', ORDER);
    expect(versions.warnings).toEqual([]);
    await expect(versions.run(version(build, { key: (o) => String(o.id) }))).rejects.toThrow(
      /key function of "op" now gives '7' for { id: 7.*whose key was 7.*--allow-dropped-state/,
    );
    await expect(versions.run(version(build, { key: (o) => o.shop }))).rejects.toThrow('now gives 3');
  });

  it('does not fit keys of another type, also as the first release wrote it', async () => {
    const versions = await saved(version(build), { isReleased: true });
    const run = async (changes) => {
      await versions.run(version(build, changes));
      await versions.push('orders', ORDER);
    };
    await expect(run({ key: (o) => String(o.id) })).rejects.toThrow(
      name in WITHOUT_ROWS ? 'of the type string' : "gives '7'",
    );
    await expect(run({ before: (o) => ({ ...o, id: `${o.id}` }) })).rejects.toThrow(/type string.*type number/);
  });
});

it.each(['an interval join', 'a session join'])(
  'finds the one row among thousands that gets another key in %s',
  async (name) => {
    const orders = Array.from({ length: 2500 }, (_, id) => ({ ...ORDER, id }));
    const versions = await saved(version(JOINS[name]), { orders });
    for (const odd of [5, 1200, 2499]) {
      const key = ({ id }) => (id === odd ? -1 : id);
      await expect(versions.run(version(JOINS[name], { key }))).rejects.toThrow(/now gives -1.*1 of the 2,5\d\d tried/);
    }
  },
);

describe.each(Object.entries(JOINS))('%s whose inputs change sides', (_, build) => {
  it('is refused by its sources or, from the first release, by its rows', async () => {
    const swapped = (orders, payments) => {
      payments.print('payments');
      return build(payments, order, orders, id);
    };
    const versions = await saved(version(build));
    await expect(versions.run(swapped)).rejects.toThrow('changed sides: its left rows came from "orders"');
    versions.saveAsReleased();
    await expect(versions.run(swapped)).rejects.toThrow("changed sides: its buffered rows fit the other side's");
  });
});

it('tells swapped sides by their fields where the keys cannot, and takes the old order back', async () => {
  const key = () => 1;
  const versions = await saved((orders, payments) => interval(orders, key, payments, key), {
    payments: [],
    isReleased: true,
  });
  await versions.run((orders, payments) => interval(payments, key, orders, key));
  await versions.save();
  await versions.push('payments', PAYMENT);
  await expect(versions.push('orders', ORDER)).rejects.toThrow('changed sides');
  await versions.run((orders, payments) => interval(orders, key, payments, key));
  await versions.push('payments', PAYMENT);
  expect(await versions.end()).toEqual(['7 8']);
});

it('lets the inputs of a process function change sides', async () => {
  const build = WITHOUT_ROWS['connected streams'];
  const versions = await saved((orders, payments) => build(orders, id, payments, order));
  await versions.run((orders, payments) => build(payments, order, orders, id));
  await versions.push('orders', ORDER);
  expect([await versions.end(), versions.warnings]).toEqual([[1, 1, 2], []]);
});

describe('a way on', () => {
  const process = WITHOUT_ROWS['a process function'];

  it('drops the state of a changed key function, once', async () => {
    const versions = await saved(version(process), { payments: [] });
    const changed = version(process, { key: (o) => o.shop });
    for (const expected of [[expect.stringMatching(/^State is dropped: the key function of "op"/)], []]) {
      await versions.run(changed, { allowDroppedState: true, fingerprint: 'changed' });
      await versions.push('orders', ORDER);
      await versions.save();
      expect(versions.warnings).toEqual(expected);
    }
    expect(await versions.end()).toEqual([1, 1, 2]);
  });

  it('keeps the state beside keys of a new type, with a warning', async () => {
    const versions = await saved(version(process), { payments: [] });
    await versions.run(version(process), { allowDroppedState: true });
    await versions.push('orders', { ...ORDER, id: 'a' });
    await versions.push('orders', ORDER);
    expect(await versions.end()).toEqual([1, 1, 2]);
    expect(versions.warnings[0]).toMatch(/type string.*kept as it is/);
  });

  it('is not needed for an operator that holds nothing', async () => {
    const clearing = (l, key) =>
      l.keyBy(key).process(({ total }, ctx) => (total > 0 ? ctx.state(count).set(1) : ctx.state(count).clear()));
    const versions = await saved(version(clearing));
    await versions.push('orders', { ...ORDER, total: 0 });
    await versions.save();
    await versions.run(version(clearing, { key: (o) => String(o.id) }));
    await versions.push('orders', ORDER);
    expect(versions.warnings).toEqual([]);
  });

  it('is not needed for keys that are drawn by chance, or by the clock in the same code', async () => {
    let calls = 0;
    const salted = version(process, { key: () => calls++ % 3 });
    await (await saved(salted)).run(salted);

    const versions = await saved(version(process, { key: () => 'Monday' }));
    await versions.run(version(process, { key: () => 'Tuesday' }), { fingerprint: 'first' });
    expect(versions.warnings).toEqual([expect.stringContaining('A key should depend on its record alone')]);
  });
});

describe('changed fields', () => {
  it.each([false, true])('are named, and the rows are kept (first release: %s)', async (isReleased) => {
    const versions = await saved(version(interval), { payments: [], isReleased });
    const before = ({ total, ...o }) => ({
      ...o,
      cents: total * 100,
      shop: `${o.shop}`,
      buyer: { ...o.buyer, tier: 1 },
    });
    await versions.run(version(interval, { before }), { fingerprint: 'second' });
    await versions.save();
    await versions.run(version(interval, { before }), { fingerprint: 'second' });
    await versions.push('orders', { ...ORDER, id: 9 });
    await versions.push('payments', { order: 7 });
    expect(versions.warnings).toEqual([
      expect.stringContaining(
        'left records of "op" differ from those before the job was changed: only the new ones have "cents", ' +
          '"buyer.tier"; only the earlier ones have "total"; the type has changed of "shop" (was number, is string).',
      ),
    ]);
    expect(await versions.end()).toContain('7 7');
  });

  it('may include the one that the key is read from', async () => {
    const versions = await saved(version(interval));
    await versions.run(version(interval, { before: ({ id, ...o }) => ({ ...o, number: id }), key: (o) => o.number }));
    await versions.push('payments', { ...PAYMENT, order: 7 });
    expect(versions.warnings).toEqual([expect.stringMatching(/left key function.*lack "number"/)]);
    expect(await versions.end()).toContain('7 7');
  });

  it('are not those that are optional, or the entries of a dictionary', async () => {
    const orders = [
      { id: 1, coupon: 'a', tags: { x: 1 } },
      { id: 2, tags: { y: 1 } },
    ];
    const versions = await saved(version(interval), { orders });
    await versions.run(version(interval));
    await versions.push('orders', { id: 3, tags: { z: 1 } });
    expect(versions.warnings).toEqual([]);
  });
});
