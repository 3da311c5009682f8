/** Every size of the default run. The workloads together must take under 30 minutes on two cores. */
export const SIZES = {
  repeats: 3,
  parallelism: 2,
  /** Sangam's default. */
  checkpointIntervalMs: 10_000,
  /** For the parts that watch checkpoints or wait for them. */
  watchedCheckpointIntervalMs: 1000,
  /** A JVM first runs a file workload on a tenth of its input, again and again for this long. */
  warmUpSeconds: 6,
  /** On Kafka it runs the whole input for at least the one time, and up to the other while it still gets faster. */
  kafkaWarmUpSeconds: { least: 30, most: 75 },
  /** Input events, over both sides. A slow engine gets a share of them. */
  events: {
    interval: 3_000_000,
    tumbling: 5_000_000,
    'hot-bids': 4_000_000,
    sliding: 1_200_000,
    'sliding-aggregate': 3_000_000,
    session: 1_500_000,
    reconcile: 3_000_000,
    nested: 1_200_000,
    'map-state': 2_500_000,
    'large-state': 800_000,
    'large-keyed': 1_000_000,
    kafka: 2_000_000,
  },
  /** Each slot's memory in the workloads whose state is on disk. */
  largeStateMemoryMb: 32,
  latency: { eventsPerSecond: 5000, warmUpSeconds: 20, seconds: 60, idleSeconds: 20 },
  live: { eventsPerSecond: [5000, 50_000], warmUpSeconds: 15, seconds: 30 },
  cliffs: {
    repeats: 2,
    events: 1_000_000,
    warmUpSeconds: 15,
    seconds: 15,
    dailyTrades: 100_000_000,
    restoredMb: 150,
    checkpoints: 5,
  },
  smallRun: { events: 1000, repeats: 5 },
  scaling: { events: 1_000_000 },
  hotKeys: { events: 1_000_000 },
  /** About half of them are orders, which become the rows. */
  databases: { events: 1_000_000 },
  beyondMemory: { budgetMb: 64, timesBudget: 20, ordersPerSecond: 1000, checkpoints: 4 },
  largeTable: { timesBudget: 10, noteBytes: 1000 },
  disk: { budgetMb: 16, heldOrders: 40_000, ordersPerSecond: 8000, seconds: 60 },
};

/** A size under `--scale`, as a whole number that is at least `least`. */
export function scaled(size: number, scale: number, least = 1000): number {
  return Math.max(least, Math.round(size * scale));
}
