import type { SinkDescription, SourceDescription } from '@sangam/api';
import { messageOf, silentLogger, systemClock } from '@sangam/base';
import { DataFileWriter } from '@sangam/storage';
import { MemoryStorage } from '../../storage/test-support/memory-storage.ts';
import {
  builtInConnectors,
  type DriverContext,
  type KnownSplit,
  type SinkContext,
  type SourceBatch,
  type Split,
} from '../src/index.ts';

export function driverContext(overrides: Partial<DriverContext> = {}) {
  const warnings: string[] = [];
  const log = { ...silentLogger, warn: (_: object, message: string) => void warnings.push(message) };
  const context = { jobName: 'job', name: 'in', workingDirectory: '/', clock: systemClock, log, ...overrides };
  return { context, warnings };
}

export async function sinkDriver(description: SinkDescription, overrides: Partial<SinkContext> = {}) {
  const { context, warnings } = driverContext({ name: 'out', ...overrides });
  const storage = new MemoryStorage();
  const files = new DataFileWriter(storage, { epoch: 0, number: 0 }, 0);
  return { driver: await builtInConnectors.sink(description, { jobId: 'id', ...context, storage, files }), warnings };
}

export interface Reading {
  readonly records: unknown[];
  readonly bad: { raw: string; place: string; reason: string }[];
  /** The place of every record, good or bad, and the split as a checkpoint after it would store it. */
  readonly steps: { place: string; after: Split }[];
  readonly warnings: string[];
}

export function takeBatch(source: SourceDescription, id: string, batch: SourceBatch, into: Reading): void {
  for (let index = 0; index < batch.count; index++) {
    try {
      const record = batch.read(index);
      into.records.push(source.validate ? source.validate(record) : record);
    } catch (error) {
      into.bad.push({ raw: batch.raw(index), place: batch.place(index), reason: messageOf(error) });
    }
    const position = (index < batch.count - 1 && batch.positionAfter?.(index)) || batch.position;
    into.steps.push({ place: batch.place(index), after: JSON.parse(JSON.stringify({ id, position })) });
  }
}

/** Reads a source to its end, or the given splits from their positions, and applies its schema. */
export async function readSource(
  source: SourceDescription,
  overrides: Partial<DriverContext> = {},
  splits?: Split[],
): Promise<Reading> {
  const { context, warnings } = driverContext(overrides);
  const driver = await builtInConnectors.source(source, context);
  const reading: Reading = { records: [], bad: [], steps: [], warnings };
  try {
    for (const split of splits ?? (await driver.discover('first-start', []))) {
      const reader = driver.open(split);
      for (let batch = await reader.next(); batch !== null; batch = await reader.next()) {
        takeBatch(source, split.id, batch, reading);
      }
    }
  } finally {
    await driver.close();
  }
  return reading;
}

/** Plays the engine's part towards a source that is stopped and resumed, keeping its splits as a checkpoint would. */
export class ResumedSource {
  splits: KnownSplit[] = [];

  constructor(private readonly overrides: Partial<DriverContext>) {}

  /** Stops after `mostRecords`. */
  async run(source: SourceDescription, mostRecords = Number.POSITIVE_INFINITY) {
    const { context, warnings } = driverContext(this.overrides);
    const driver = await builtInConnectors.source(source, context);
    const changes = this.splits.length === 0 ? undefined : await driver.follow?.(this.splits);
    const known = this.splits.flatMap((split) => (changes?.has(split.id) ? (changes.get(split.id) ?? []) : split));
    const found = await driver.discover('restart', known);
    const splits = [...known, ...found.map((split) => ({ ...split, ended: false }))];
    const records: unknown[] = [];
    for (const [index, split] of splits.entries()) {
      if (split.ended || records.length === mostRecords) continue;
      const { records: own, steps } = await readSource(source, this.overrides, [split]);
      const taken = Math.min(own.length, mostRecords - records.length);
      records.push(...own.slice(0, taken));
      splits[index] = { ...split, ...steps[taken - 1]?.after, ended: taken === own.length };
    }
    await driver.close();
    this.splits = JSON.parse(JSON.stringify(splits));
    return { records, warnings };
  }
}
