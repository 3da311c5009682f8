import { randomBytes } from 'node:crypto';
import type { SinkDescription } from '@sangam/api';
import { type Clock, silentLogger, systemClock } from '@sangam/base';
import { DataFileWriter, type SubtaskState } from '@sangam/storage';
import { MemoryStorage } from '../../storage/test-support/memory-storage.ts';
import { builtInConnectors, type SinkContext, type SinkDriver, type SinkWriter } from '../src/index.ts';

export interface SinkCheckpoint {
  readonly lineage: string;
  readonly checkpointId: number;
  readonly states: SubtaskState[];
  readonly jobId: string;
}

interface StartOptions {
  readonly jobId?: string;
  readonly parallelism?: number;
  readonly from?: SinkCheckpoint;
  readonly allowReplay?: boolean;
}

type MakeDriver = (description: SinkDescription, context: SinkContext) => SinkDriver | Promise<SinkDriver>;

/** Plays the engine's part towards one sink: attempts, checkpoints and commits, for any number of jobs. */
export class SinkJobs {
  readonly storage = new MemoryStorage();
  readonly warnings: string[] = [];
  private readonly drivers: SinkDriver[] = [];
  private attempts = 0;

  constructor(
    private readonly makeDriver: MakeDriver = builtInConnectors.sink,
    private readonly clock: Clock = systemClock,
  ) {}

  async start(description: SinkDescription, options: StartOptions = {}) {
    const { from, jobId = from?.jobId ?? 'first', parallelism = 1, allowReplay = false } = options;
    const { storage, clock } = this;
    const attempt = { epoch: 0, number: this.attempts++ };
    const drivers: SinkDriver[] = [];
    for (let subtask = 0; subtask < parallelism; subtask++) {
      const files = new DataFileWriter(storage, attempt, subtask);
      const log = { ...silentLogger, warn: (_: object, message: string) => void this.warnings.push(message) };
      const context = { jobName: 'job', name: 'out', workingDirectory: '/', log };
      drivers.push(await this.makeDriver(description, { ...context, clock, jobId, storage, files }));
    }
    this.drivers.push(...drivers);

    const lineage = from === undefined || allowReplay ? randomBytes(8).toString('hex') : from.lineage;
    const fromSavepoint = from !== undefined && from.jobId !== jobId;
    const recovered = await drivers[0].recover({
      lineage,
      parallelism,
      restored: from ?? null,
      fromSavepoint,
      allowReplay,
    });
    let checkpointId = (from?.checkpointId ?? 0) + 1;
    const started: SinkCheckpoint = { lineage, checkpointId, states: recovered, jobId };
    const fail = () => {};
    const writers: SinkWriter[] = await Promise.all(
      drivers.map((driver, subtask) =>
        driver.open({ lineage, subtask, parallelism, checkpointId: checkpointId + 1, recovered, fail }),
      ),
    );

    const running = {
      started,
      writers,
      /** Deals the records out to the subtasks in turn. */
      async write(records: readonly unknown[], timestamp = Number.NaN) {
        for (const [index, record] of records.entries()) {
          const writer = writers[index % parallelism];
          if (!writer.write(record, timestamp)) await writer.ready();
        }
        for (const writer of writers) writer.flush();
      },
      async checkpoint(): Promise<SinkCheckpoint> {
        const id = ++checkpointId;
        const states = await Promise.all(writers.map((writer) => writer.snapshot(id)));
        return { lineage, checkpointId: id, states: JSON.parse(JSON.stringify(states)), jobId };
      },
      async commit(checkpoint: SinkCheckpoint) {
        await Promise.all(writers.map((writer) => writer.commit(checkpoint.checkpointId)));
      },
      /** Writes, checkpoints and commits. */
      async deliver(records: readonly unknown[], timestamp?: number) {
        await running.write(records, timestamp);
        const checkpoint = await running.checkpoint();
        await running.commit(checkpoint);
        return checkpoint;
      },
      close: () => Promise.all(drivers.map((driver) => driver.close())),
    };
    return running;
  }

  async close(): Promise<void> {
    await Promise.all(this.drivers.map((driver) => driver.close()));
  }
}
