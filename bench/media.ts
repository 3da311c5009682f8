import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { startKafka } from '../tools/kafka/cluster.ts';
import { type Digest, digestOfFiles } from './data/digest.ts';
import type { Input } from './data/input.ts';
import type { Params } from './data/scenario.ts';
import type { Engine } from './engines/engine.ts';
import { java, SMALL_JVM } from './engines/flink.ts';
import { remove, workFolder } from './system/folders.ts';
import type { Usage } from './system/meter.ts';

/** Creating topics takes a JVM's start-up, however many they are. */
const TOPICS_AT_ONCE = 8;

/** Where a job reads and writes. */
export interface Medium {
  /** The parameters that name an input. */
  offer(input: Input): Promise<Params>;
  newOutput(): Promise<string>;
  /** Reads what was committed to an output, which is then of no more use. */
  takeDigest(output: string): Promise<Digest>;
}

/** All of a job's parameters, with a new place for its output. */
export async function paramsFor(medium: Medium, input: Input): Promise<Params & { output: string }> {
  return { ...input.params, ...(await medium.offer(input)), output: await medium.newOutput() };
}

/** Runs a job, and afterwards checks all that it wrote. */
export async function checkedRun(engine: Engine, medium: Medium, input: Input): Promise<Usage> {
  const params = await paramsFor(medium, input);
  const usage = await engine.run(input.job, params, input.directory);
  const [got, wanted] = [await medium.takeDigest(params.output), input.expected].map(
    ({ rows, hash }) => `${rows} rows with hash ${hash.toString(16)}`,
  );
  if (got !== wanted) throw new Error(`The output is wrong: it has ${got}, and should have ${wanted}.`);
  return usage;
}

export const FILES: Medium = {
  offer: async ({ directory }) => ({ left: join(directory, 'left'), right: join(directory, 'right') }),
  newOutput: async () => workFolder('output'),
  async takeDigest(output) {
    const parts = readdirSync(output).filter((name) => name.startsWith('part-'));
    const digest = await digestOfFiles(parts.map((name) => join(output, name)));
    remove(output);
    return digest;
  },
};

export class Topics implements Medium {
  private readonly loaded = new Map<string, Params>();
  private used = 0;

  /** Starts a broker for as long as `use` takes. */
  static async with<T>(use: (topics: Topics) => Promise<T>): Promise<T> {
    const kafka = await startKafka({ jvm: 'fast', directory: workFolder('kafka') });
    try {
      return await use(new Topics(kafka.brokers));
    } finally {
      await kafka.close();
    }
  }

  private constructor(readonly brokers: string) {}

  /** Takes orders and payments, and keys both by the order. */
  async offer({ directory }: Input): Promise<Params> {
    const known = this.loaded.get(directory);
    if (known !== undefined) return known;
    const topics = { left: await this.newOutput(), right: await this.newOutput() };
    await Promise.all([
      this.tool('load', topics.left, join(directory, 'left'), 'id'),
      this.tool('load', topics.right, join(directory, 'right'), 'orderId'),
    ]);
    const params = { brokers: this.brokers, ...topics };
    this.loaded.set(directory, params);
    return params;
  }

  async newOutput(): Promise<string> {
    if (this.used % TOPICS_AT_ONCE === 0) {
      await this.tool('create', ...Array.from({ length: TOPICS_AT_ONCE }, (_, index) => `topic-${this.used + index}`));
    }
    return `topic-${this.used++}`;
  }

  async takeDigest(topic: string): Promise<Digest> {
    const folder = workFolder('output');
    await this.tool('dump', topic, join(folder, 'part-0'));
    return FILES.takeDigest(folder);
  }

  private async tool(...args: string[]): Promise<void> {
    await (await java(SMALL_JVM, 'bench.Topics', this.brokers, ...args)).output();
  }
}
