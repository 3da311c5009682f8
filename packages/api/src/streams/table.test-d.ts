import { expectTypeOf } from 'vitest';
import { z } from 'zod';
import { defineJob, fromElements, fromKafka, type Stream, type Table } from '../index.ts';

type User = { tier: string; townId: number | null };
type Order = { userId: string; at: number };
type Town = { id: number; name: string };

defineJob('types', (job) => {
  const schema = z.object({ tier: z.string(), townId: z.number().nullable() });
  const users = job
    .source('users', fromKafka({ brokers: 'b', topic: 'users', schema, envelope: true, tombstones: true }))
    .keyBy((message) => message.key)
    .toTable((message) => message.value);
  const towns = job
    .source('towns', fromElements<Town>([]))
    .keyBy((town) => town.id)
    .toTable();
  const orders = job.source('orders', fromElements<Order>([])).keyBy((order) => order.userId);

  expectTypeOf(users).toEqualTypeOf<Table<string | null, User>>();
  expectTypeOf(towns.name('towns-table')).toEqualTypeOf<Table<number, Town>>();
  expectTypeOf(towns.changes()).toEqualTypeOf<Stream<{ key: number; value: Town | null }>>();

  const inner = orders.tableJoin(users).apply((order, user, ctx) => ({ order, user, key: ctx.key }));
  expectTypeOf(inner).toEqualTypeOf<Stream<{ order: Order; user: User; key: string }>>();
  const left = orders.tableJoin(users, 'left', { loadFirst: false }).flatApply((_, user) => [user]);
  expectTypeOf(left).toEqualTypeOf<Stream<User | null>>();
  orders.asOfJoin(users).apply((_, user) => expectTypeOf(user).toEqualTypeOf<User>());
  orders.asOfJoin(users, 'left').apply((_, user) => expectTypeOf(user).toEqualTypeOf<User | null>());

  const placed = users.join(towns, (user) => user.townId).apply((user, town) => ({ ...user, town }));
  expectTypeOf(placed).toEqualTypeOf<Table<string | null, { tier: string; townId: number | null; town: Town }>>();
  const named = users.join(towns, (user) => user.townId, 'left').apply((_, town) => town?.name);
  expectTypeOf(named).toEqualTypeOf<Table<string | null, string>>();
  users.join(towns, () => 1n, 'left').apply((_, town) => expectTypeOf(town).toEqualTypeOf<Town | null>());

  // @ts-expect-error A string never equals a number.
  orders.tableJoin(towns);
  // @ts-expect-error Nor in an as-of join.
  orders.asOfJoin(towns);
  // @ts-expect-error Nor as a foreign key.
  users.join(towns, (user) => user.tier);
  // @ts-expect-error A stream is not a table.
  orders.tableJoin(orders);
  // @ts-expect-error A table is not a stream.
  orders.intervalJoin(users);
  // @ts-expect-error A row without a record gives nothing.
  orders.tableJoin(users, 'full');
});
