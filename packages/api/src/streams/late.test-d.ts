import { fromElements, type Job, type Stream } from 'sangam';
import { expectTypeOf } from 'vitest';

declare const job: Job;
const orders = job.source('orders', fromElements([{ id: 'a', at: 1 }]));
const counts = job.source('counts', fromElements([1]));
type Order = { id: string; at: number };
const keyed = orders.keyBy((order) => order.id);

expectTypeOf(orders.late()).toEqualTypeOf<Stream<Order>>();
expectTypeOf(orders.assignTimestamps({ timestamp: (order) => order.at, repeatable: true }).late()).toEqualTypeOf<
  Stream<Order>
>();

const ordered = keyed.process<string>({ inTimeOrder: true, record: (order, ctx) => ctx.emit(order.id) });
expectTypeOf(ordered.late()).toEqualTypeOf<Stream<Order>>();
const both = keyed.connect(counts.keyBy(String)).process<string>({ inTimeOrder: true, left() {}, right() {} });
expectTypeOf(both.lateLeft()).toEqualTypeOf<Stream<Order>>();
expectTypeOf(both.lateRight()).toEqualTypeOf<Stream<number>>();
const beside = keyed.connect(counts.broadcast()).process<string>({ inTimeOrder: true, record() {}, broadcast() {} });
expectTypeOf(beside.late()).toEqualTypeOf<Stream<Order>>();

// Without the options the results are plain streams, so that a variable that holds one can be given another.
expectTypeOf(orders.assignTimestamps({ timestamp: (order) => order.at })).toEqualTypeOf<Stream<Order>>();
expectTypeOf(keyed.process<string>({ record() {} })).toEqualTypeOf<Stream<string>>();

// @ts-expect-error Records can wait only under a key.
orders.process({ inTimeOrder: true, record() {} });
