import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { buildJob } from '@sangam/api';
import { silentLogger } from '@sangam/base';
import { openStore } from '@sangam/state';
import { openStorage } from '@sangam/storage';
import { defineJob, defineSink, fromKafka } from 'sangam';
import { onTestFinished } from 'vitest';
import { z } from 'zod';
import { LocalAttempt } from '../../packages/testing/src/local-attempt.ts';
import { ManualClock } from '../../packages/testing/src/manual-clock.ts';

const Event = z.looseObject({ key: z.union([z.string(), z.number()]), ts: z.number() });
/** Only descriptions: `LiveJob` puts its own splits and sink in their place. */
export const stream = () => fromKafka({ brokers: '127.0.0.1:1', topic: 'unused', schema: Event });
export const sink = () => defineSink({ open: () => ({ write() {} }) });

const BATCH = 500;

/** A replayable split whose records a test appends, one by one or by formula. */
export class Partition {
  count = 0;
  /** The furthest that any reader has asked for. */
  readCount = 0;
  private isEnded = false;
  private isStalled = false;
  private readonly stretches: { first: number; make(index: number): unknown }[] = [];
  private wakes: (() => void)[] = [];

  append(...records: unknown[]) {
    this.generate(records.length, (index) => records[index]);
  }

  generate(count: number, make: (index: number) => unknown) {
    this.stretches.unshift({ first: this.count, make });
    this.count += count;
    this.wake();
  }

  end() {
    this.isEnded = true;
    this.wake();
  }

  /** While it is stalled, its readers get nothing. */
  stall(isStalled: boolean) {
    this.isStalled = isStalled;
    this.wake();
  }

  reader(from: number) {
    let position = from;
    let isFirst = true;
    const next = async () => {
      while (this.isStalled || (position === this.count && !this.isEnded && !isFirst))
        await new Promise<void>((wake) => this.wakes.push(wake));
      if (position === this.count && this.isEnded) return null;
      const start = position;
      isFirst = false;
      position = Math.min(start + BATCH, this.count);
      this.readCount = Math.max(this.readCount, position);
      return {
        count: position - start,
        read: (index) => this.recordAt(start + index),
        raw: (index) => JSON.stringify(this.recordAt(start + index)),
        place: (index) => `offset ${start + index}`,
        position,
        positionAfter: (index) => start + index + 1,
        caughtUp: position === this.count,
        loaded: position === this.count,
      };
    };
    return { next };
  }

  private recordAt(offset: number) {
    const stretch = this.stretches.find(({ first }) => first <= offset);
    return stretch?.make(offset - stretch.first);
  }

  private wake() {
    for (const wake of this.wakes.splice(0)) wake();
  }
}

/** Production slots that make their own watermarks, on RocksDB, with a clock, splits and a sink that a test controls. */
export class LiveJob {
  readonly clock = new ManualClock();
  readonly directory = mkdtempSync(join(tmpdir(), 'sangam-runtime-'));
  rows: unknown[] = [];
  rowCount = 0;
  keepsRows = true;
  /** The sink blocks once it has had this many rows. */
  private sinkLimit = Number.POSITIVE_INFINITY;
  private sinkWakes: (() => void)[] = [];
  private attempts = 0;
  private checkpointOfRow: number[] = [];
  attempt!: LocalAttempt;

  constructor(
    private readonly describe: Parameters<typeof defineJob>[1],
    private readonly sources: Record<string, Partition[]>,
    private readonly stateMemoryBytes = 2 ** 26,
  ) {
    onTestFinished(async () => {
      await this.attempt?.close();
      rmSync(this.directory, { recursive: true, force: true });
    });
  }

  get isSinkBlocked() {
    return this.sinkWakes.length > 0;
  }

  /** In the order in which checkpoints would show them. */
  get committedRows() {
    const ids = this.checkpointOfRow;
    return [...ids.keys()].sort((a, b) => ids[a] - ids[b]).map((index) => this.rows[index]);
  }

  async start(parallelism: number, restored = null) {
    await this.attempt?.close();
    this.attempt = new LocalAttempt({
      build: () => buildJob(defineJob('live', this.describe), {}),
      number: ++this.attempts,
      parallelism,
      keyGroups: 128,
      stateMemoryBytes: this.stateMemoryBytes,
      environment: {
        clock: this.clock,
        log: silentLogger,
        storage: await openStorage(join(this.directory, 'checkpoints')),
        openStore: () => openStore({ binding: 'rocksdb-native', directory: this.directory, memoryBytes: 2 ** 22 }),
        connectors: { source: async (_, { name }) => this.source(name), sink: async () => this.sink() },
      },
    });
    await this.attempt.start(restored);
    return this;
  }

  /** Starts from a checkpoint that is checked in as `{ checkpoint, files }`, with the files in base64. */
  startFromFixture(parallelism: number, fixture: URL) {
    const { checkpoint, files } = JSON.parse(readFileSync(fixture, 'utf8'));
    for (const [path, base64] of Object.entries<string>(files)) {
      const file = join(this.directory, 'checkpoints', path);
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, Buffer.from(base64, 'base64'));
    }
    this.attempts = 100;
    return this.start(parallelism, checkpoint);
  }

  /** Goes back to the latest checkpoint, as a sink that is exactly once does too. */
  async restore(parallelism: number, checkpoint) {
    await this.attempt.close();
    this.rows = this.rows.filter((_, index) => this.checkpointOfRow[index] <= checkpoint.id);
    this.checkpointOfRow = this.checkpointOfRow.filter((id) => id <= checkpoint.id);
    return this.start(parallelism, checkpoint);
  }

  blockSinkAt(rows: number) {
    this.sinkLimit = rows;
    for (const wake of this.sinkWakes.splice(0)) wake();
  }

  /** In place of `settle`, while calls are under way or a source has run out of credits. */
  async turns() {
    for (let turn = 0; turn < 3; turn++) await this.attempt.until(() => true);
  }

  /** Lets time pass in small steps, with a turn for the tasks after each. */
  async pass(ms: number) {
    for (let passedMs = 0; passedMs < ms; passedMs += 50) {
      await this.attempt.until(() => true);
      this.clock.advance(50);
    }
    await this.attempt.until(() => true);
  }

  /** Resolves when nothing is left to do, moving the clock just enough for slots to hear of each other's pace. */
  async settle() {
    for (let round = 0; round < 2; round++) {
      await this.attempt.settle();
      this.clock.advance(10);
    }
    await this.attempt.settle();
  }

  /** The state figures of the job's stateful operators, summed over subtasks. */
  async state() {
    const checkpoint = await this.attempt.checkpoint();
    const states = this.attempt.reports.flatMap(({ operators }) => operators.flatMap(({ state }) => state ?? []));
    const sum = (of) => states.reduce((total, state) => total + of(state), 0);
    const files = checkpoint.operators.flatMap(({ subtasks }) => subtasks.flatMap(({ files }) => files));
    return {
      memoryBytes: sum((state) => state.memoryBytes),
      diskBytes: sum((state) => state.diskBytes),
      rows: sum((state) => state.inputs.reduce((total, input) => total + input.bufferedRows, 0)),
      late: sum((state) => state.inputs.reduce((total, input) => total + input.late, 0)),
      checkpointBytes: files.reduce((total, { bytes }) => total + bytes, 0),
    };
  }

  private source(name: string) {
    const partitions = this.sources[name];
    return {
      discover: async (_, known) =>
        partitions
          .map((_, index) => ({ id: String(index), position: 0 }))
          .filter(({ id }) => !known.some((s) => s.id === id)),
      discoverEveryMs: partitions.length > 1 ? 1000 : undefined,
      open: ({ id, position }) => partitions[Number(id)].reader(position),
      close: async () => {},
    };
  }

  private sink() {
    const writerFrom = (checkpointId: number) => ({
      write: (value) => {
        if (this.keepsRows) {
          this.rows.push(value);
          this.checkpointOfRow.push(checkpointId);
        }
        return ++this.rowCount < this.sinkLimit;
      },
      ready: async () => {
        while (this.rowCount >= this.sinkLimit) await new Promise<void>((wake) => this.sinkWakes.push(wake));
      },
      flush() {},
      snapshot: async () => {
        checkpointId++;
        return { data: null, files: [] };
      },
      commit: async () => {},
    });
    return {
      recover: async () => [],
      open: async ({ checkpointId }) => writerFrom(checkpointId),
      close: async () => {},
    };
  }
}
