// Checked by the compiler and never run. An expected error that does not occur is itself an error.
import { count, countDistinct, defineAggregator, first, max, mean, min, type Stream, sum, tumbling } from 'sangam';
import { expectTypeOf } from 'vitest';

interface Trade {
  symbol: string;
  size: number;
  fee?: number;
  cents: bigint;
  at: Date;
}
declare const trades: Stream<Trade>;
declare function recordOf<T>(stream: Stream<T>): T;

const keyed = trades.keyBy((trade) => trade.symbol);
const days = keyed.window(tumbling('1d'));

const rows = days.aggregate({
  trades: count(),
  large: count((trade) => trade.size > 100),
  volume: sum((trade) => trade.size),
  fees: sum((trade) => trade.fee),
  cents: sum((trade) => trade.cents),
  meanCents: mean((trade) => trade.cents),
  opened: min((trade) => trade.at),
  highestFee: max((trade) => trade.fee),
  sizes: countDistinct((trade) => trade.size),
  opening: first((trade) => trade),
  text: defineAggregator({
    start: () => 0,
    add: (total, trade: Trade) => total + trade.size,
    merge: (a, b) => a + b,
    result: String,
  }),
});
expectTypeOf(recordOf(rows)).toEqualTypeOf<{
  key: string;
  window: { start: number; end: number };
  trades: number;
  large: number;
  volume: number;
  fees: number | null;
  cents: bigint;
  meanCents: number;
  opened: Date;
  highestFee: number | null;
  sizes: number;
  opening: Trade;
  text: string;
}>();
expectTypeOf(recordOf(rows.late())).toEqualTypeOf<Trade>();
expectTypeOf(recordOf(days.emitEvery('1s').aggregate({ trades: count() })).window).toEqualTypeOf<{
  start: number;
  end: number;
  isEarly: boolean;
}>();
expectTypeOf(recordOf(days.reduce((a, b) => Object.assign(b, { size: a.size + b.size })))).toEqualTypeOf<Trade>();
expectTypeOf(recordOf(keyed.reduce((a, b) => (a.size > b.size ? a : b)))).toEqualTypeOf<Trade>();
expectTypeOf(recordOf(keyed.distinct({ within: '1m' }))).toEqualTypeOf<Trade>();

// @ts-expect-error Text has no sum.
days.aggregate({ total: sum((trade) => trade.symbol) });
// @ts-expect-error The row needs this name.
days.aggregate({ key: count() });
// @ts-expect-error It is for another type of record.
days.aggregate({ total: sum((order: { total: number }) => order.total) });
// @ts-expect-error A reducer gives what it takes.
days.reduce((a, b) => a.size + b.size);
// @ts-expect-error Only aggregate() marks early rows.
days.emitEvery('1s').apply(() => 1);
