// Checked by the compiler and never run. An expected error that does not occur is itself an error.
import type { Stream } from 'sangam';
import { expectTypeOf } from 'vitest';

interface Order {
  id: string;
}
declare const orders: Stream<Order>;
declare const amounts: Stream<number>;
declare function recordOf<T>(stream: Stream<T>): T;
declare function score(order: Order, signal: AbortSignal): Promise<number>;

// mapAsync gives what its function resolves to, and what onError stands in with.
const scored = orders.mapAsync(async (order, { signal }) => ({ ...order, risk: await score(order, signal) }));
expectTypeOf(recordOf(scored)).toEqualTypeOf<{ id: string; risk: number }>();
expectTypeOf(recordOf(orders.keyBy(({ id }) => id).mapAsync(({ id }) => id, { retries: 0 }))).toEqualTypeOf<string>();
expectTypeOf(
  recordOf(orders.mapAsync((order, ctx) => score(order, ctx.signal), { onError: () => null })),
).toEqualTypeOf<number | null>();
expectTypeOf(
  recordOf(
    orders.mapAsync(
      { async open() {}, map: (order, { signal }) => score(order, signal), close() {} },
      { onError: async (_error, order) => order.id },
    ),
  ),
).toEqualTypeOf<number | string>();
orders.mapAsync(() => 1, { onError: (error) => expectTypeOf(error).toBeUnknown() });
// @ts-expect-error An order has no such field.
orders.mapAsync(async (order) => order.total);
// @ts-expect-error The function cannot emit.
orders.mapAsync(async (order, ctx) => ctx.emit(order));
// @ts-expect-error Results are always in order.
orders.mapAsync(async (order) => order, { ordered: false });

// The choices of an interval join keep its types, and firstMatch is for inner and left joins.
const [left, right] = [orders.keyBy(({ id }) => id), amounts.keyBy(String)];
const pair = <L, R>(left: L, right: R): [L, R] => [left, right];
expectTypeOf(recordOf(left.intervalJoin(right).between(0, 1).firstMatch().apply(pair))).toEqualTypeOf<
  [Order, number]
>();
expectTypeOf(
  recordOf(left.intervalJoin(right, 'left').between(0, 1).timestampFrom('left').firstMatch().apply(pair)),
).toEqualTypeOf<[Order, number | null]>();
expectTypeOf(recordOf(left.intervalJoin(right, 'full').between(0, 1).timestampFrom('right').apply(pair))).toEqualTypeOf<
  [Order | null, number | null]
>();
// @ts-expect-error A right record may have no left one to be the first match of.
left.intervalJoin(right, 'right').between(0, 1).firstMatch();
// @ts-expect-error The same.
left.intervalJoin(right, 'full').between(0, 1).timestampFrom('left').firstMatch();
// @ts-expect-error It takes a side.
left.intervalJoin(right).between(0, 1).timestampFrom('earlier');

// Without keys, each side has its own type, and there is no state.
const sides = orders.connect(amounts).process<string>({
  left: (order, ctx) => ctx.emit(order.id),
  right(amount, ctx) {
    expectTypeOf(amount).toBeNumber();
    // @ts-expect-error State belongs to a key.
    ctx.state;
  },
});
expectTypeOf(recordOf(sides)).toBeString();
