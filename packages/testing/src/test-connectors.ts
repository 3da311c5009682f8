import type { Clock } from '@sangam/base';
import type { Connectors, SinkDriver, SourceBatch, SourceDriver } from '@sangam/connectors';
import { copyValue, preview } from '@sangam/records';

export interface Output {
  readonly value: unknown;
  /** NaN where the stream has no event time. */
  readonly timestamp: number;
}

/** What a test has pushed into one source, read as a single split. */
export class TestInput {
  private readonly batches: (SourceBatch | null)[] = [];
  private deliver: ((batch: SourceBatch | null) => void) | undefined;
  private pushedCount = 0;
  private hasLoaded = false;
  hasEnded = false;

  constructor(private readonly clock: Clock) {}

  push(records: readonly unknown[]): void {
    this.hasLoaded = true;
    this.offer(this.batchOf(records));
  }

  private batchOf(records: readonly unknown[]): SourceBatch {
    const first = this.pushedCount;
    const pushedAt = this.clock.now();
    this.pushedCount += records.length;
    return {
      count: records.length,
      read: (index) => records[index],
      raw: (index) => (typeof records[index] === 'string' ? records[index] : asText(records[index])),
      place: (index) => `pushed record ${first + index + 1}`,
      ownTimestamp: (index) => envelopeTime(records[index]) ?? pushedAt,
      position: this.pushedCount,
      caughtUp: true,
      loaded: true,
    };
  }

  end(): void {
    if (!this.hasEnded) this.offer(null);
    this.hasEnded = true;
  }

  driver(name: string): SourceDriver {
    const next = (): Promise<SourceBatch | null> =>
      new Promise((resolve) => {
        const batch = this.batches.shift();
        if (batch === undefined) this.deliver = resolve;
        else resolve(batch);
      });
    return {
      discover: async (when) => (when === 'first-start' ? [{ id: name, position: 0 }] : []),
      open: () => {
        // A source that had loaded before a restart says so again, as a real one does.
        if (this.hasLoaded) this.batches.unshift(this.batchOf([]));
        return { next };
      },
      close: async () => {
        this.deliver = undefined;
      },
    };
  }

  private offer(batch: SourceBatch | null): void {
    const { deliver } = this;
    this.deliver = undefined;
    if (deliver === undefined) this.batches.push(batch);
    else deliver(batch);
  }
}

function asText(record: unknown): string {
  try {
    return JSON.stringify(record) ?? preview(record);
  } catch {
    return preview(record);
  }
}

function envelopeTime(record: unknown): number | undefined {
  const isEnvelope = typeof record === 'object' && record !== null && 'value' in record && 'timestamp' in record;
  return isEnvelope && (typeof record.timestamp === 'number' || record.timestamp instanceof Date)
    ? Number(record.timestamp)
    : undefined;
}

function collectingSink(outputs: Output[]): SinkDriver {
  return {
    recover: async () => [],
    open: async () => ({
      write: (value, timestamp) => outputs.push({ value: copyValue(value), timestamp }) > 0,
      ready: async () => {},
      flush() {},
      snapshot: async () => ({ data: null, files: [] }),
      commit: async () => {},
    }),
    close: async () => {},
  };
}

/** Stands in for every connector of a job, by the names of its sources and sinks. */
export function testConnectors(
  inputOf: (name: string) => TestInput,
  outputsOf: (name: string) => Output[],
): Connectors {
  return {
    source: async (_, { name }) => inputOf(name).driver(name),
    sink: async (_, { name }) => collectingSink(outputsOf(name)),
  };
}
