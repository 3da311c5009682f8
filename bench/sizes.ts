/**
 * Every size of the default run, which must take under 30 minutes on two cores. Flink on RocksDB takes most of that,
 * so it sets the upper limit of each workload; the lower limit is that the fastest engine sees several checkpoints.
 */
export const SIZES = {
  repeats: 3,
  parallelism: 2,
  checkpointIntervalMs: 1000,
  /** A JVM first runs the workload on a tenth of the input, again and again for this long. */
  warmUpSeconds: 6,
  /** Input events, over both sides. */
  events: {
    interval: 2_500_000,
    tumbling: 6_000_000,
    'hot-bids': 4_500_000,
    sliding: 900_000,
    session: 1_500_000,
    reconcile: 6_000_000,
    'large-state': 800_000,
    kafka: 1_500_000,
  },
  /** Each slot's memory in `large-state`. The live orders take ten times what all the slots get. */
  largeStateMemoryMb: 32,
  latency: { eventsPerSecond: 5000, warmUpSeconds: 12, seconds: 15, idleSeconds: 20 },
  smallRun: { events: 1000, repeats: 5 },
  scaling: { events: 1_000_000 },
  hotKeys: { events: 1_000_000 },
  /** About half of them are orders, which become the rows. */
  databases: { events: 1_000_000 },
  beyondMemory: { budgetMb: 64, timesBudget: 20, ordersPerSecond: 1000, checkpoints: 4 },
  disk: { budgetMb: 16, heldOrders: 40_000, ordersPerSecond: 8000, seconds: 60 },
};

/** A size under `--scale`, as a whole number that is at least `least`. */
export function scaled(size: number, scale: number, least = 1000): number {
  return Math.max(least, Math.round(size * scale));
}
