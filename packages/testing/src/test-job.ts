import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type BuiltJob, buildJob, isJobDefinition, isStateful, type JobDefinition } from '@sangam/api';
import {
  DEFAULT_STATE_MEMORY_BYTES,
  type Duration,
  describeValue,
  parseNonNegativeDuration,
  parseSize,
  SangamError,
  systemClock,
} from '@sangam/base';
import { DEFAULT_KEY_GROUPS, MAX_KEY_GROUPS } from '@sangam/plan';
import { openStore, type StateBinding } from '@sangam/state';
import { type Checkpoint, openStorage } from '@sangam/storage';
import { consoleWarnings } from './console-warnings.ts';
import { closedError, LocalAttempt } from './local-attempt.ts';
import { ManualClock } from './manual-clock.ts';
import { type Output, TestInput, testConnectors } from './test-connectors.ts';

export interface TestJobOptions {
  /** What the job sees as `job.params`. */
  readonly params?: Readonly<Record<string, string>> | undefined;
  /** 1 by default. All slots run in this process. */
  readonly parallelism?: number | undefined;
  /** The number of key groups, 128 by default. */
  readonly maxParallelism?: number | undefined;
  /** A slot's memory budget, in bytes or as text such as `'64kb'`. A small one makes state go through RocksDB. */
  readonly stateMemory?: number | string | undefined;
  readonly stateBinding?: 'rocksdb-native' | 'rocksdb' | undefined;
}

/** A job under a test's control. When a call resolves, all its effects are in `output`; if the job fails, it rejects. */
export interface TestJob {
  /** Sends records through a source's schema and timestamp function. The first push completes a table's load, or a `loadFirst` side's. */
  push(source: string, ...records: unknown[]): Promise<void>;
  /** Sets a source's watermark. Records do not move it. */
  watermark(source: string, time: number | Date): Promise<void>;
  /** Moves the clock, which starts at 0. */
  advanceProcessingTime(by: Duration): Promise<void>;
  /** Takes a checkpoint, throws everything else away, and restores from it. */
  restart(options?: { readonly parallelism?: number | undefined }): Promise<void>;
  /** Ends one source, or all of them. */
  end(source?: string): Promise<void>;
  /** All that a sink has had so far. `print(label)` is a sink named by its label. */
  output(sink: string): Output[];
  close(): Promise<void>;
}

/** Runs a job on the production operators and store, with the test in place of its connectors. */
export async function testJob(definition: JobDefinition, options: TestJobOptions = {}): Promise<TestJob> {
  if (!isJobDefinition(definition)) {
    throw usage(`testJob() takes what defineJob() returns, but was given ${describeValue(definition)}.`);
  }
  const build = (): BuiltJob => withTestSources(buildJob(definition, { ...options.params }));
  const { nodes } = build();
  const keyGroups = count(options.maxParallelism ?? DEFAULT_KEY_GROUPS, 'maxParallelism', MAX_KEY_GROUPS);
  const stateMemoryBytes = parseSize(options.stateMemory ?? DEFAULT_STATE_MEMORY_BYTES, 'stateMemory');
  const binding: StateBinding = options.stateBinding ?? 'rocksdb-native';
  let parallelism = count(options.parallelism ?? 1, 'parallelism', keyGroups);

  const clock = new ManualClock();
  const sources = new Map<string, { node: number; input: TestInput }>();
  const sinks = new Map<string, Output[]>();
  for (const { index, id, operation } of nodes) {
    if (operation.kind === 'source') sources.set(id, { node: index, input: new TestInput(clock) });
    if (operation.kind === 'sink') sinks.set(id, []);
  }
  const inputOf = (name: string): TestInput => named(sources, 'source', name).input;
  const outputsOf = (name: string): Output[] => named(sinks, 'sink', name);

  const directory = await mkdtemp(join(tmpdir(), 'sangam-test-'));
  const environment = {
    clock,
    callClock: systemClock,
    log: consoleWarnings(),
    checksEveryCall: true,
    storage: await openStorage(join(directory, 'checkpoints')),
    openStore: () => openStore({ binding, directory, memoryBytes: stateMemoryBytes }),
    connectors: testConnectors(inputOf, outputsOf),
    manualWatermarks: true,
  };
  let attempts = 0;
  let attempt: LocalAttempt | undefined;
  let isClosed = false;
  let lastCall: Promise<unknown> = Promise.resolve();

  // A restored source has its watermark from the checkpoint, and keeps it to itself until the first records are
  // through. So they meet only what the operators have restored, as they may in a real job.
  let untold: number[] = [];
  const sendWatermark = (node: number, watermark: number): void => {
    for (const slot of attempt?.slots ?? []) slot.advanceWatermark(node, watermark);
  };
  const tellRestored = async (sourceNodes = untold): Promise<void> => {
    untold = untold.filter((node) => !sourceNodes.includes(node));
    for (const node of sourceNodes) sendWatermark(node, Number.NEGATIVE_INFINITY);
    if (sourceNodes.length > 0) await attempt?.settle();
  };
  const start = async (restored: Checkpoint | null): Promise<void> => {
    await attempt?.close();
    attempt = new LocalAttempt({ build, number: ++attempts, parallelism, keyGroups, stateMemoryBytes, environment });
    await attempt.start(restored);
    if (restored === null) return;
    untold = [...sources.values()].map(({ node }) => node);
    await tellRestored(untold.filter((node) => feedsStatelessProcess(nodes, node)));
  };
  /** Calls take effect in order, even if the test does not await each. */
  const inTurn = (act: () => void | Promise<void>): Promise<void> => {
    const call = lastCall.then(async () => {
      if (isClosed) throw closedError();
      await act();
      await attempt?.settle();
    });
    lastCall = call.catch(() => {});
    return call;
  };

  const test: TestJob = {
    push: (source, ...records) =>
      inTurn(async () => {
        if (inputOf(source).hasEnded) throw usage(`The source "${source}" has ended, and takes no more records.`);
        inputOf(source).push(records);
        if (untold.length > 0) await attempt?.settle();
        await tellRestored();
      }),
    watermark: (source, time) =>
      inTurn(async () => {
        const watermark = time instanceof Date ? time.getTime() : time;
        if (typeof watermark !== 'number' || Number.isNaN(watermark)) {
          throw usage(`A watermark is a Date or a number of milliseconds, but this is ${describeValue(time)}.`);
        }
        await tellRestored();
        sendWatermark(named(sources, 'source', source).node, Math.floor(watermark));
      }),
    advanceProcessingTime: (by) => inTurn(() => clock.advance(parseNonNegativeDuration(by, 'The time to advance by'))),
    restart: (next = {}) =>
      inTurn(async () => {
        parallelism = count(next.parallelism ?? parallelism, 'parallelism', keyGroups);
        await start((await attempt?.checkpoint()) ?? null);
      }),
    end: (source) =>
      inTurn(async () => {
        await tellRestored();
        for (const name of source === undefined ? sources.keys() : [source]) inputOf(name).end();
      }),
    output: (sink) => [...outputsOf(sink)],
    async close() {
      isClosed = true;
      await attempt?.close();
      await rm(directory, { recursive: true, force: true });
    },
  };
  try {
    await inTurn(() => start(null));
  } catch (error) {
    await test.close();
    throw error;
  }
  return test;
}

/** A test decides for itself how fast a source goes and when it ends. */
function withTestSources(job: BuiltJob): BuiltJob {
  const nodes = job.nodes.map((node) => {
    const { operation } = node;
    if (operation.kind !== 'source') return node;
    return {
      ...node,
      operation: { ...operation, maxRate: null, connector: { ...operation.connector, bounded: false } },
    };
  });
  return { ...job, nodes };
}

/** Such a function shows the watermark, and has no state from which to restore it. */
function feedsStatelessProcess(nodes: BuiltJob['nodes'], from: number): boolean {
  return nodes.some(
    ({ index, inputs, operation }) =>
      (!isStateful(operation) || operation.kind === 'map-async') &&
      inputs.some(({ ports }) => ports.some(({ node }) => node === from)) &&
      (operation.kind === 'process' || feedsStatelessProcess(nodes, index)),
  );
}

function named<T>(things: ReadonlyMap<string, T>, kind: string, name: string): T {
  const thing = things.get(name);
  if (thing !== undefined) return thing;
  const names = [...things.keys()].map((known) => `"${known}"`).join(', ');
  throw usage(`The job has no ${kind} named ${describeValue(name)}. It has ${names}.`);
}

function count(value: number, what: string, max: number): number {
  if (Number.isInteger(value) && value >= 1 && value <= max) return value;
  throw usage(`${what} must be a whole number from 1 to ${max}, but it is ${describeValue(value)}.`);
}

function usage(message: string): SangamError {
  return new SangamError('SANGAM_USAGE', message);
}
