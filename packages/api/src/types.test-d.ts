// Checked by the compiler and never run. An expected error that does not occur is itself an error.
import {
  type BadRecord,
  broadcastState,
  defineJob,
  fromElements,
  listState,
  mapState,
  outputTag,
  type Stream,
  session,
  toFile,
  toKafka,
  tumbling,
  valueState,
} from 'sangam';
import { expectTypeOf } from 'vitest';

interface Order {
  id: string;
  serial: number;
  coupon: string | null;
}
interface Payment {
  orderId: string;
  serial: bigint;
  method: 'card' | 'cash';
}
declare const orders: Stream<Order>;
declare const payments: Stream<Payment>;
declare function recordOf<T>(stream: Stream<T>): T;

const byId = orders.keyBy((order) => order.id);
const byOrderId = payments.keyBy((payment) => payment.orderId);
const byCoupon = orders.keyBy((order) => order.coupon);
const pair = <L, R>(left: L, right: R): [L, R] => [left, right];
const id = (order: Order): string => order.id;
const orderId = (payment: Payment): string => payment.orderId;
const second = tumbling('1s');

// Outer sides are nullable, and inner ones are not.
expectTypeOf(recordOf(byId.intervalJoin(byOrderId).between(0, 1).apply(pair))).toEqualTypeOf<[Order, Payment]>();
expectTypeOf(recordOf(byId.intervalJoin(byOrderId, 'left').between(0, 1).apply(pair))).toEqualTypeOf<
  [Order, Payment | null]
>();
expectTypeOf(
  recordOf(byId.intervalJoin(byOrderId, 'right').between(0, 1).lowerBoundExclusive().apply(pair)),
).toEqualTypeOf<[Order | null, Payment]>();
expectTypeOf(recordOf(byId.intervalJoin(byOrderId, 'full').between(0, 1).apply(pair))).toEqualTypeOf<
  [Order | null, Payment | null]
>();
expectTypeOf(recordOf(byId.asOfJoin(byOrderId).apply(pair))).toEqualTypeOf<[Order, Payment]>();
expectTypeOf(recordOf(byId.asOfJoin(byOrderId, 'left').within(1).apply(pair))).toEqualTypeOf<[Order, Payment | null]>();
expectTypeOf(recordOf(orders.join(payments).where(id).equalTo(orderId).window(second).apply(pair))).toEqualTypeOf<
  [Order, Payment]
>();
expectTypeOf(
  recordOf(orders.join(payments, 'left').where(id).equalTo(orderId).window(second).apply(pair)),
).toEqualTypeOf<[Order, Payment | null]>();
expectTypeOf(
  recordOf(orders.join(payments, 'right').where(id).equalTo(orderId).window(second).allowedLateness(1).apply(pair)),
).toEqualTypeOf<[Order | null, Payment]>();
expectTypeOf(recordOf(orders.coGroup(payments).where(id).equalTo(orderId).window(second).apply(pair))).toEqualTypeOf<
  [readonly Order[], readonly Payment[]]
>();
// @ts-expect-error an as-of join has no outer right side
byId.asOfJoin(byOrderId, 'full');

// Contexts follow the kind.
byCoupon
  .intervalJoin(byOrderId, 'left')
  .between(0, 1)
  .apply((_order, _payment, ctx) => {
    expectTypeOf(ctx.key).toEqualTypeOf<string | null>();
    expectTypeOf(ctx.leftTimestamp).toEqualTypeOf<number>();
    expectTypeOf(ctx.rightTimestamp).toEqualTypeOf<number | null>();
  });
byCoupon
  .intervalJoin(byOrderId)
  .between(0, 1)
  .apply((_order, _payment, ctx) => expectTypeOf(ctx.key).toEqualTypeOf<string>());

// Late streams keep their side's type, whether name() comes first or not.
const joined = byId
  .intervalJoin(byOrderId, 'full')
  .between(0, 1)
  .flatApply(function* () {
    yield 1;
  })
  .name('join');
expectTypeOf(recordOf(joined)).toEqualTypeOf<number>();
expectTypeOf(recordOf(joined.lateLeft())).toEqualTypeOf<Order>();
expectTypeOf(recordOf(joined.lateRight())).toEqualTypeOf<Payment>();
expectTypeOf(
  recordOf(
    byId
      .name('keyed')
      .window(second)
      .apply(() => 1)
      .name('count')
      .late(),
  ),
).toEqualTypeOf<Order>();

// Keys of different types do not compile. Numbers and bigints are one type, and so are strings and their literals.
const bySerial = orders.keyBy((order) => order.serial);
const byPair = orders.keyBy((order) => [order.id, order.serial]);
bySerial.intervalJoin(payments.keyBy((payment) => payment.serial));
payments.keyBy((payment) => payment.method).intervalJoin(byId);
byPair.intervalJoin(payments.keyBy((payment) => [payment.orderId, payment.serial]));
byId.intervalJoin(byCoupon);
// @ts-expect-error a string and a number
byId.intervalJoin(bySerial);
// @ts-expect-error a number and a string
bySerial.asOfJoin(byId);
// @ts-expect-error a string and a number
byId.connect(bySerial);
// @ts-expect-error the parts are in another order
byPair.intervalJoin(payments.keyBy((payment) => [payment.serial, payment.orderId]));
// @ts-expect-error one part is missing
byPair.intervalJoin(payments.keyBy((payment) => [payment.orderId]));
const serial = (payment: Payment): bigint => payment.serial;
// @ts-expect-error a string and a bigint
orders.join(payments).where(id).equalTo(serial);
// @ts-expect-error a string and a bigint
orders.connect(payments).keyBy(id, serial);
// @ts-expect-error an object is not a key
orders.keyBy((order) => order);
// @ts-expect-error the right side is not keyed
byId.intervalJoin(payments);

// A key may be null only in a join.
// @ts-expect-error
byCoupon.window(second);
// @ts-expect-error
byCoupon.process(() => {});
// @ts-expect-error
byCoupon.connect(byId);
// @ts-expect-error
byId.connect(byCoupon);

// So may a part of one, on either side.
const byIdAndCoupon = orders.keyBy((order) => [order.id, order.coupon]);
const byIdTwice = orders.keyBy((order) => [order.id, order.id]);
byIdAndCoupon
  .intervalJoin(byIdTwice)
  .between(0, 1)
  .apply((_left, _right, ctx) => expectTypeOf(ctx.key).toEqualTypeOf<[string, string]>());
byIdTwice.asOfJoin(byIdAndCoupon);
orders
  .join(orders, 'left')
  .where((order) => [order.id, order.coupon])
  .equalTo((order) => [order.coupon ?? undefined, order.id])
  .window(second)
  .apply((_left, _right, ctx) => expectTypeOf(ctx.key[1]).toEqualTypeOf<string | null>());
// @ts-expect-error
byIdAndCoupon.window(second);
// @ts-expect-error
byIdAndCoupon.process(() => {});
// @ts-expect-error a number is never a string
byIdAndCoupon.asOfJoin(orders.keyBy((order) => [order.id, order.id.length]));

// A session's gap function sees either side.
orders
  .join(payments)
  .where(id)
  .equalTo(orderId)
  .window(
    session((record) => {
      expectTypeOf(record).toEqualTypeOf<Order | Payment>();
      return '1s';
    }),
  );
const byOrderOnly = session((order: Order) => order.serial);
// @ts-expect-error it would be given payments too
orders.join(payments).where(id).equalTo(orderId).window(byOrderOnly);

// Stateless operators.
expectTypeOf(recordOf(orders.map((order) => order.coupon).filter((coupon) => coupon !== null))).toEqualTypeOf<string>();
expectTypeOf(recordOf(orders.flatMap((order) => new Set([order.serial])))).toEqualTypeOf<number>();
expectTypeOf(recordOf(orders.connect(payments).map(id, serial))).toEqualTypeOf<string | bigint>();
// @ts-expect-error a union has one type
orders.union(payments);

// State, timers and side outputs.
const waiting = valueState<Order>('waiting');
const methods = mapState<string, number>('methods');
const rules = broadcastState<string, Payment>('rules');
const unpaid = outputTag<Order>('unpaid');
const matched = orders
  .connect(payments)
  .keyBy(
    (order) => order.id,
    (payment) => payment.orderId,
  )
  .process<string>({
    left(order, ctx) {
      ctx.state(waiting).set(order);
      ctx.output(unpaid, order);
      // @ts-expect-error the tag is for orders
      ctx.output(unpaid, order.id);
      // @ts-expect-error the results are strings
      ctx.emit(order);
    },
    right(payment, ctx) {
      expectTypeOf(ctx.state(waiting).get()).toEqualTypeOf<Order | undefined>();
      expectTypeOf([...ctx.state(methods)]).toEqualTypeOf<[string, number][]>();
      expectTypeOf([...ctx.state(listState<Date>('times'))]).toEqualTypeOf<Date[]>();
      // @ts-expect-error the state holds an order
      ctx.state(waiting).set(payment);
      // @ts-expect-error there is no broadcast here
      ctx.state(rules);
    },
    onTimer(_time, ctx) {
      expectTypeOf(ctx.key).toEqualTypeOf<string>();
      expectTypeOf(ctx.timeDomain).toEqualTypeOf<'event' | 'processing'>();
    },
  });
expectTypeOf(recordOf(matched)).toEqualTypeOf<string>();
expectTypeOf(recordOf(matched.sideOutput(unpaid))).toEqualTypeOf<Order>();

orders.connect(payments.broadcast()).process<string>({
  record(order, ctx) {
    expectTypeOf(ctx.state(rules).get(order.id)).toEqualTypeOf<Payment | undefined>();
    // @ts-expect-error only the broadcast side writes
    ctx.state(rules).delete(order.id);
    // @ts-expect-error the stream is not keyed
    ctx.state(waiting);
  },
  broadcast: (payment, ctx) => ctx.state(rules).set(payment.orderId, payment),
});
byId.connect(payments.broadcast()).process<string>({
  record(order, ctx) {
    ctx.state(waiting).set(order);
    expectTypeOf(ctx.state(rules).get(ctx.key)).toEqualTypeOf<Payment | undefined>();
  },
  // @ts-expect-error a broadcast record has no key
  broadcast: (_payment, ctx) => ctx.state(waiting),
});

// Types flow from the source to the sink.
defineJob('types', (job) => {
  const source = job.source('rows', fromElements([{ id: 'a', at: 1, tags: ['x'] }]), { timestamp: (row) => row.at });
  expectTypeOf(recordOf(source.name('renamed').badRecords())).toEqualTypeOf<BadRecord>();
  source.sink('files', toFile('out'));
  source.sink('topic', toKafka({ brokers: 'localhost:9092', topic: 'rows', key: (row) => row.id }));
  // @ts-expect-error the sink is for orders
  source.sink('other', toKafka({ brokers: 'localhost:9092', topic: 'rows', key: id }));
  // @ts-expect-error an array is not a time
  source.assignTimestamps({ timestamp: (row) => row.tags });
});
