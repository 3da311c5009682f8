import { join } from 'node:path';
import { buildJob } from '@sangam/api';
import { silentLogger } from '@sangam/base';
import { openStore } from '@sangam/state';
import { openStorage } from '@sangam/storage';
import { defineJob, fromElements } from 'sangam';
import { onTestFinished } from 'vitest';
import { LocalAttempt } from '../../packages/testing/src/local-attempt.ts';
import { ManualClock } from '../../packages/testing/src/manual-clock.ts';
import { TestInput, testConnectors } from '../../packages/testing/src/test-connectors.ts';
import { scratchFolder } from '../../tools/command.ts';

/** Runs one version of a job after another on the same state. Each has the sources `orders` and `payments`. */
export class Versions {
  warnings: string[] = [];
  readonly outputs = [];
  checkpoint = null;
  private readonly clock = new ManualClock();
  private readonly directory = scratchFolder();
  private readonly inputs = { orders: new TestInput(this.clock), payments: new TestInput(this.clock) };
  private attempt: LocalAttempt;
  private attempts = 0;

  constructor() {
    onTestFinished(() => this.attempt?.close());
  }

  /** Two runs count as the same code if they have the same `fingerprint`. */
  async run(version, { parallelism = 1, allowDroppedState = false, fingerprint = `v${this.attempts}` } = {}) {
    await this.attempt?.close();
    this.warnings = [];
    const definition = defineJob('versions', (job) => {
      const read = (name) => job.source(name, fromElements([]), { timestamp: () => 1 });
      version(read('orders'), read('payments')).name('op').print();
    });
    const log = { ...silentLogger, warn: (_, message) => this.warnings.push(message), child: () => log };
    const { clock, directory } = this;
    this.attempt = new LocalAttempt({
      build: () => buildJob(definition, {}),
      number: ++this.attempts,
      parallelism,
      keyGroups: 128,
      stateMemoryBytes: 2 ** 24,
      environment: {
        clock,
        log,
        fingerprint,
        manualWatermarks: true,
        storage: await openStorage(join(directory, 'checkpoints')),
        openStore: () => openStore({ binding: 'rocksdb-native', directory, memoryBytes: 2 ** 22 }),
        connectors: testConnectors(
          (name) => this.inputs[name],
          () => this.outputs,
        ),
      },
    });
    await this.attempt.start(this.checkpoint, { allowDroppedState });
  }

  async push(source, ...records) {
    this.inputs[source].push(records);
    await this.attempt.settle();
  }

  async save() {
    this.checkpoint = await this.attempt.checkpoint();
  }

  /** Takes out of the checkpoint what the first release did not write. */
  saveAsReleased() {
    for (const operator of this.checkpoint.operators) {
      delete operator.sources;
      delete operator.signatureData;
      for (const { data } of operator.subtasks) delete data?.notes;
    }
  }

  async end() {
    for (const input of Object.values(this.inputs)) input.end();
    await this.attempt.settle();
    return this.outputs.map(({ value }) => value);
  }
}
