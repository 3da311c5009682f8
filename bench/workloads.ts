import { hotBidsScenario, newSellersScenario } from './data/auctions.ts';
import {
  intervalScenario,
  LONG_NOTE_BYTES,
  ORDERS_PER_SECOND,
  reconcileScenario,
  slidingScenario,
} from './data/orders.ts';
import { mapStateScenario, profilesScenario, slidingAggregateScenario } from './data/purchases.ts';
import { nestedScenario } from './data/rich-orders.ts';
import type { Scenario } from './data/scenario.ts';
import { sessionScenario } from './data/visits.ts';
import type { EngineName } from './results.ts';
import { SIZES } from './sizes.ts';

export type WorkloadName = keyof typeof SIZES.events;

export interface Workload {
  scenario(events: number): Scenario;
  readonly engines: readonly EngineName[];
  /** The part of the input that a slow engine gets. State beyond memory depends on the input, so there all get all. */
  readonly shares?: Partial<Record<EngineName, number>>;
  /** Flink stores or adds a record once for each window that holds it. The lead that comes of that is left out of the means. */
  readonly isSliding?: true;
  /** Each slot's memory for state, where it is so small that state is on disk. */
  readonly stateMemoryMb?: number;
  /** Kafka to Kafka on a cluster, rather than file to file. */
  readonly onKafka?: true;
  /**
   * Turns on Flink's watermark alignment, which helps it where one input is much quicker to read and otherwise costs.
   * On Kafka, a bounded read with it fails when Flink pauses or resumes a partition that has just ended.
   */
  readonly alignsFlink?: true;
}

export const SPAN_MS = 30_000;
const engines: EngineName[] = ['sangam', 'flinkRocksdb', 'flinkHeap'];

export const paidOrders = (events: number): Scenario => intervalScenario({ events, spanMs: SPAN_MS });
export const nestedOrders = (events: number): Scenario => nestedScenario({ events, spanMs: SPAN_MS });

/** The live orders take ten times the memory of all the slots. */
function largeState(events: number): Scenario {
  const liveBytes = 10 * SIZES.parallelism * SIZES.largeStateMemoryMb * 2 ** 20;
  const orderBytes = LONG_NOTE_BYTES + 100;
  const spanMs = (liveBytes / orderBytes / ORDERS_PER_SECOND) * 1000;
  // A smaller input shrinks the span with it, so that state still fills and expires.
  const share = Math.min(1, events / SIZES.events['large-state']);
  return intervalScenario({ events, spanMs: Math.ceil(spanMs * share), noteBytes: LONG_NOTE_BYTES });
}

/** Accounts are two thirds of the events, so about half of these find a profile, and profiles take 6 times the memory. */
const largeKeyed = (events: number): Scenario =>
  profilesScenario({ events, accounts: Math.ceil((events * 2) / 3), noteBytes: 700 });

const onDisk = { engines: ['sangam', 'flinkRocksdb'], stateMemoryMb: SIZES.largeStateMemoryMb } as const;

export const WORKLOADS: Record<WorkloadName, Workload> = {
  interval: { scenario: paidOrders, engines: [...engines, 'plainLoop'], shares: { flinkRocksdb: 1 / 4 } },
  tumbling: {
    scenario: (events) => newSellersScenario(events, 10_000),
    engines,
    shares: { flinkRocksdb: 1 / 2 },
    alignsFlink: true,
  },
  'hot-bids': { scenario: (events) => hotBidsScenario(events, 10_000), engines, shares: { flinkRocksdb: 1 / 4 } },
  sliding: {
    scenario: (events) => slidingScenario({ events, spanMs: SPAN_MS }, 10_000, 1000),
    engines,
    shares: { flinkRocksdb: 1 / 8, flinkHeap: 1 / 4 },
    isSliding: true,
  },
  'sliding-aggregate': {
    scenario: (events) => slidingAggregateScenario({ events, accounts: 1000 }, 10_000, 1000),
    engines,
    shares: { flinkRocksdb: 1 / 16, flinkHeap: 1 / 2 },
    isSliding: true,
  },
  session: { scenario: (events) => sessionScenario(events, 5000), engines, shares: { flinkRocksdb: 1 / 2 } },
  reconcile: {
    scenario: (events) => reconcileScenario({ events, spanMs: SPAN_MS }),
    engines,
    shares: { flinkRocksdb: 1 / 2 },
  },
  nested: { scenario: nestedOrders, engines, shares: { flinkRocksdb: 1 / 2 } },
  'map-state': {
    scenario: (events) => mapStateScenario({ events, accounts: 5000, products: 100 }),
    engines,
    shares: { flinkRocksdb: 1 / 2 },
  },
  'large-state': { scenario: largeState, ...onDisk, alignsFlink: true },
  'large-keyed': { scenario: largeKeyed, ...onDisk },
  kafka: {
    scenario: paidOrders,
    engines: [...engines, 'kafkaStreams'],
    shares: { flinkRocksdb: 1 / 4, kafkaStreams: 1 / 4 },
    onKafka: true,
  },
};

export function byWorkloadOrder(a: { name: string }, b: { name: string }): number {
  const order = Object.keys(WORKLOADS);
  return order.indexOf(a.name) - order.indexOf(b.name);
}
