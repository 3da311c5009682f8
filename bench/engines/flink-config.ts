import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { SIZES } from '../sizes.ts';
import { workFolder } from '../system/folders.ts';
import type { Setup } from './engine.ts';

export type FlinkName = 'flinkRocksdb' | 'flinkHeap';
export type Options = Record<string, string | number | boolean>;

/** What a Flink maintainer would change for each aim. Heap is for one slot. */
export const TUNING = {
  throughput: {
    heapMb: 3072,
    jvm: ['-XX:+UseParallelGC'],
    options: {
      // A backfill covers minutes of event time in a second, and frequent watermarks release state in time.
      'pipeline.auto-watermark-interval': '50ms',
      'pipeline.watermark-alignment.allow-unaligned-source-splits': true,
    },
  },
  // The default collector, and about the heap of a task manager as it ships, since memory is compared in this set-up.
  latency: { heapMb: 512, jvm: [], options: { 'execution.buffer-timeout.interval': '0ms' } },
} satisfies Record<string, { heapMb: number; jvm: string[]; options: Options }>;

export type Aim = keyof typeof TUNING;

const ROCKSDB_MEMORY_MB = 512;

/** Sangam's RocksDB gets a quarter of the budget on top of it, so Flink's gets the sum. */
function rocksdbMemoryMb({ stateMemoryMb }: Setup): number {
  return stateMemoryMb === undefined ? ROCKSDB_MEMORY_MB : Math.ceil(1.25 * stateMemoryMb);
}

function backEndOptions(name: FlinkName): Options {
  if (name === 'flinkHeap') return { 'state.backend.type': 'hashmap' };
  return {
    'state.backend.type': 'rocksdb',
    'execution.checkpointing.incremental': true,
    'state.backend.rocksdb.use-bloom-filter': true,
    'state.backend.rocksdb.timer-service.factory': 'HEAP',
    'state.backend.rocksdb.compression.per.level': 'NO_COMPRESSION',
  };
}

/** Writes a `config.yaml` for task managers of this many slots, and gives its folder. */
export function writeFlinkConfig(name: FlinkName, aim: Aim, setup: Setup, slots: number, more: Options = {}): string {
  const folder = workFolder('flink');
  const options: Options = {
    'parallelism.default': SIZES.parallelism,
    'pipeline.object-reuse': true,
    // With this a type that would fall back on Kryo is an error.
    'pipeline.generic-types': false,
    'restart-strategy.type': 'none',
    'execution.checkpointing.interval': `${setup.checkpointIntervalMs}ms`,
    'execution.checkpointing.dir': pathToFileURL(join(folder, 'checkpoints')).href,
    'io.tmp.dirs': folder,
    'web.tmpdir': folder,
    'taskmanager.numberOfTaskSlots': slots,
    'taskmanager.memory.managed.size': `${slots * rocksdbMemoryMb(setup)}m`,
    'jobmanager.bind-host': '127.0.0.1',
    'jobmanager.rpc.address': '127.0.0.1',
    'taskmanager.bind-host': '127.0.0.1',
    'taskmanager.host': '127.0.0.1',
    'rest.bind-address': '127.0.0.1',
    'rest.address': '127.0.0.1',
    'rest.bind-port': 0,
    ...backEndOptions(name),
    ...TUNING[aim].options,
    'bench.max-drift': setup.alignsFlink ? '60s' : '0s',
    ...more,
    ...setup.flinkOptions,
  };
  const lines = Object.entries(options).map(([key, value]) => `${key}: ${JSON.stringify(value)}\n`);
  writeFileSync(join(folder, 'config.yaml'), lines.join(''));
  return folder;
}
