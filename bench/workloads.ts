import { hotBidsScenario, newSellersScenario } from './data/auctions.ts';
import {
  intervalScenario,
  LONG_NOTE_BYTES,
  ORDERS_PER_SECOND,
  reconcileScenario,
  slidingScenario,
} from './data/orders.ts';
import type { Scenario } from './data/scenario.ts';
import { sessionScenario } from './data/visits.ts';
import type { EngineName } from './results.ts';
import { SIZES } from './sizes.ts';

export type WorkloadName = keyof typeof SIZES.events;

export interface Workload {
  scenario(events: number): Scenario;
  readonly engines: readonly EngineName[];
  /** Each slot's memory for state, where it is limited. */
  readonly stateMemoryMb?: number;
  /** Kafka to Kafka on a cluster, rather than file to file. */
  readonly onKafka?: true;
  /**
   * Turns on Flink's watermark alignment, which helps it where one input is much quicker to read and otherwise costs.
   * On Kafka, a bounded read with it fails when Flink pauses or resumes a partition that has just ended.
   */
  readonly alignsFlink?: true;
}

const SPAN_MS = 30_000;
const engines: EngineName[] = ['sangam', 'flinkRocksdb', 'flinkHeap'];

export const paidOrders = (events: number): Scenario => intervalScenario({ events, spanMs: SPAN_MS });

function largeState(events: number): Scenario {
  const liveBytes = 10 * SIZES.parallelism * SIZES.largeStateMemoryMb * 2 ** 20;
  const orderBytes = LONG_NOTE_BYTES + 100;
  const spanMs = (liveBytes / orderBytes / ORDERS_PER_SECOND) * 1000;
  // A smaller input shrinks the span with it, so that state still fills and expires.
  const share = Math.min(1, events / SIZES.events['large-state']);
  return intervalScenario({ events, spanMs: Math.ceil(spanMs * share), noteBytes: LONG_NOTE_BYTES });
}

export const WORKLOADS: Record<WorkloadName, Workload> = {
  interval: { scenario: paidOrders, engines: [...engines, 'plainLoop'] },
  tumbling: { scenario: (events) => newSellersScenario(events, 10_000), engines, alignsFlink: true },
  'hot-bids': { scenario: (events) => hotBidsScenario(events, 10_000), engines },
  sliding: { scenario: (events) => slidingScenario({ events, spanMs: SPAN_MS }, 10_000, 1000), engines },
  session: { scenario: (events) => sessionScenario(events, 5000), engines },
  reconcile: { scenario: (events) => reconcileScenario({ events, spanMs: SPAN_MS }), engines },
  'large-state': {
    scenario: largeState,
    engines: ['sangam', 'flinkRocksdb'],
    stateMemoryMb: SIZES.largeStateMemoryMb,
    alignsFlink: true,
  },
  kafka: { scenario: paidOrders, engines, onKafka: true },
};
