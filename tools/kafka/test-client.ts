import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { type Admin, Kafka, logLevel } from 'kafkajs';
import { waitFor } from '../wait.ts';
import { type KafkaCluster, type KafkaOptions, startKafka } from './cluster.ts';

export interface TestMessage {
  topic: string;
  partition: number;
  offset: number;
  /** The message's time in milliseconds. */
  ts: number;
  key: string | null;
  payload: string | null;
  /** Names and values in turn. */
  headers?: string[];
}

export interface ProduceOptions {
  /** By default kcat chooses. */
  partition?: number;
  /** One key for each record. Keyed records are partitioned as the Java client would. */
  keys?: readonly string[];
  /** More arguments for kcat, such as `['-z', 'gzip']`. */
  kcat?: readonly string[];
}

/** Reaches a Kafka cluster through clients that share no code with Sangam's connector. Needs kcat. */
export class KafkaTestClient {
  /** `namespace` is a network namespace for kcat to run in. The calls that use `admin` cannot enter one. */
  constructor(
    readonly brokers: string,
    private readonly namespace?: string,
  ) {}

  async admin<T>(use: (admin: Admin) => Promise<T>): Promise<T> {
    const brokers = this.brokers.split(',');
    const admin = new Kafka({ brokers, logLevel: logLevel.NOTHING, connectionTimeout: 30_000 }).admin();
    await admin.connect();
    try {
      return await use(admin);
    } finally {
      await admin.disconnect();
    }
  }

  /** Resolves when every partition has a leader. */
  async createTopic(topic: string, partitions = 1, config: Record<string, string> = {}): Promise<void> {
    const configEntries = Object.entries(config).map(([name, value]) => ({ name, value }));
    await this.admin(async (admin) => {
      const topics = [{ topic, numPartitions: partitions, configEntries }];
      await admin.createTopics({ topics, waitForLeaders: false, timeout: 60_000 });
      await waitFor(`leaders for ${topic}`, () => admin.fetchTopicOffsets(topic).then(Boolean, () => false));
    });
  }

  /** Writes strings as they are, null as a tombstone, and anything else as JSON. No record may hold a newline. */
  async produce(topic: string, records: readonly unknown[], options: ProduceOptions = {}): Promise<void> {
    const { partition, keys, kcat = [] } = options;
    const lines = records.map((record, index) => {
      const text = record === null ? '' : typeof record === 'string' ? record : JSON.stringify(record);
      return `${keys?.[index] ?? ''}\x1f${text}\n`;
    });
    const target = ['-t', topic, ...(partition === undefined ? [] : ['-p', String(partition)])];
    const settings = ['-X', 'enable.idempotence=true', '-X', 'topic.partitioner=murmur2_random'];
    await this.kcat(['-P', ...target, '-Z', '-K', '\x1f', ...settings, ...kcat], lines.join(''));
  }

  /** The committed values, as text: in order within each partition. */
  async readCommitted(topic: string): Promise<string[]> {
    return linesOf(await this.consume(topic, ['-f', '%s\n']));
  }

  /** The committed values, parsed as JSON. */
  async readJson(topic: string): Promise<unknown[]> {
    return (await this.readCommitted(topic)).map((line) => JSON.parse(line));
  }

  /** The committed messages, with their keys, headers, places and times. */
  async readMessages(topic: string): Promise<TestMessage[]> {
    return linesOf(await this.consume(topic, ['-J'])).map((line) => JSON.parse(line));
  }

  async kcat(args: readonly string[], input: string | Buffer = ''): Promise<Buffer> {
    const enter = this.namespace === undefined ? [] : ['ip', 'netns', 'exec', this.namespace];
    const [command = 'kcat', ...rest] = [...enter, 'kcat', '-b', this.brokers, '-m', '60', ...args];
    const child = spawn(command, rest, { timeout: 300_000 });
    const output: Buffer[] = [];
    let errors = '';
    child.stdout.on('data', (chunk) => output.push(chunk));
    child.stderr.on('data', (chunk) => {
      errors += chunk;
    });
    // The exit code tells why kcat stopped reading.
    child.stdin.on('error', () => {});
    child.stdin.end(input);
    const [code] = await once(child, 'close');
    if (code !== 0) throw new Error(`kcat ${args.join(' ')} failed: ${errors}`);
    return Buffer.concat(output);
  }

  private consume(topic: string, format: readonly string[]): Promise<Buffer> {
    const settings = ['isolation.level=read_committed', 'check.crcs=true', 'fetch.wait.max.ms=10'];
    return this.kcat([
      '-C',
      '-t',
      topic,
      '-o',
      'beginning',
      '-e',
      '-q',
      ...settings.flatMap((s) => ['-X', s]),
      ...format,
    ]);
  }
}

export type TestKafka = KafkaTestClient & KafkaCluster;

/** A real broker (or several) on free loopback ports. Needs Java, Maven and kcat. Call `close` at the end. */
export async function startTestKafka(options?: KafkaOptions): Promise<TestKafka> {
  const cluster = await startKafka(options);
  return Object.assign(new KafkaTestClient(cluster.brokers, [options?.nodes].flat().map(namespaceOf)[0]), cluster);
}

function namespaceOf(node: number | { readonly namespace?: string | undefined } | undefined): string | undefined {
  return typeof node === 'object' ? node.namespace : undefined;
}

function linesOf(output: Buffer): string[] {
  return output.toString().split('\n').slice(0, -1);
}
