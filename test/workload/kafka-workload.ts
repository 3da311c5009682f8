import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import type { JobStatus } from '@sangam/protocol';
import type { Cluster } from '../../tools/cluster.ts';
import type { KafkaTestClient } from '../../tools/kafka/test-client.ts';
import { waitFor } from '../../tools/wait.ts';
import { type Audit, audit } from './audit.ts';
import { CLOSING_RECORD, CUSTOMER_HISTORY, Order, Payment, sales } from './sales.ts';

const PARTITIONS = 3;
const INPUTS = ['orders', 'payments', 'customers'] as const;
const TICK_MS = 100;
const MAX_UNSENT_BYTES = 64 * 1024 * 1024;

/** The sales job from Kafka to Kafka, under a steady load. kcat writes its input and reads its output. */
export class KafkaWorkload {
  readonly params: { brokers: string; topics: string };
  /** Of the output, as a read-committed client has seen them so far. */
  committedRows = 0;
  private ordersSent = 0;
  private readonly producers: Record<(typeof INPUTS)[number], ChildProcessWithoutNullStreams>;
  private readonly follower: ChildProcessWithoutNullStreams;
  private readonly ticker: NodeJS.Timeout;

  private constructor(
    private readonly kafka: KafkaTestClient,
    private readonly prefix: string,
    ordersPerSecond: number,
  ) {
    this.params = { brokers: kafka.brokers, topics: prefix };
    const settings = ['enable.idempotence=true', 'message.timeout.ms=0', 'linger.ms=50'].flatMap((s) => ['-X', s]);
    const produce = (name: string) => this.kcat(name, ['-P', '-K', '|', ...settings]);
    this.producers = { orders: produce('orders'), payments: produce('payments'), customers: produce('customers') };
    this.follower = this.kcat('rows', [
      '-C',
      '-u',
      '-o',
      'beginning',
      '-X',
      'isolation.level=read_committed',
      '-f',
      '.',
    ]);
    this.follower.stdout.on('data', (dots: Buffer) => {
      this.committedRows += dots.length;
    });
    this.ticker = setInterval(() => this.send(Math.ceil((ordersPerSecond * TICK_MS) / 1000)), TICK_MS);
  }

  static async start(kafka: KafkaTestClient, prefix: string, ordersPerSecond: number): Promise<KafkaWorkload> {
    // The output is read again from its start at the end, so nothing may expire.
    for (const name of [...INPUTS, 'rows'])
      await kafka.createTopic(`${prefix}-${name}`, PARTITIONS, { 'retention.ms': '-1' });
    await kafka.produce(`${prefix}-customers`, CUSTOMER_HISTORY, { keys: CUSTOMER_HISTORY.map(({ id }) => `${id}`) });
    return new KafkaWorkload(kafka, prefix, ordersPerSecond);
  }

  /** Ends the input, waits for the job to read and commit it all, stops the job, and compares with the batch answer. */
  async finish(cluster: Cluster, jobId: string): Promise<Audit> {
    clearInterval(this.ticker);
    for (const name of INPUTS) {
      const producer = this.producers[name];
      producer.stdin.end();
      await waitFor(`kcat to deliver the ${name}`, () => producer.exitCode !== null);
      if (producer.exitCode !== 0) throw new Error(`kcat could not deliver the ${name}.`);
      if (name === 'customers') continue;
      for (let partition = 0; partition < PARTITIONS; partition++) {
        await this.kafka.produce(`${this.prefix}-${name}`, [CLOSING_RECORD], { partition });
      }
    }
    // A backlog may take any time to clear, as long as rows keep coming.
    for (let isRead = false; !isRead; ) {
      const before = this.committedRows;
      const hasMoved = (job: JobStatus): boolean => hasReadAll(job) || this.committedRows > before;
      isRead = hasReadAll(await cluster.untilJob(jobId, 'the end of the input', hasMoved));
    }
    await cluster.run('stop', jobId);
    const orders = await this.readInput('orders', (value) => Order.omit({ note: true }).parse(value));
    const payments = await this.readInput('payments', (value) => Payment.omit({ note: true }).parse(value));
    if (orders.length !== this.ordersSent)
      throw new Error(`Kafka holds ${orders.length} of ${this.ordersSent} orders.`);
    const rows: string[] = [];
    await this.read('rows', (line) => rows.push(JSON.parse(line)));
    return audit({ orders, payments, customers: CUSTOMER_HISTORY }, rows);
  }

  close(): void {
    clearInterval(this.ticker);
    for (const client of [this.follower, ...Object.values(this.producers)]) client.kill('SIGKILL');
  }

  private send(count: number): void {
    if (INPUTS.some((name) => this.producers[name].stdin.writableLength > MAX_UNSENT_BYTES)) return;
    const next = sales(this.ordersSent, count);
    this.ordersSent += count;
    for (const name of INPUTS) {
      // The keys differ, so an order and its payment mostly sit in different partitions.
      this.producers[name].stdin.write(next[name].map((r) => `${name}${r.id}|${JSON.stringify(r)}\n`).join(''));
    }
  }

  private async readInput<T extends { id: number }>(name: string, parse: (value: unknown) => T): Promise<T[]> {
    const records: T[] = [];
    await this.read(name, (line) => records.push(parse(JSON.parse(line))));
    return records.filter(({ id }) => id !== CLOSING_RECORD.id);
  }

  /** Line by line, since a long run's topic is more than a string can hold. */
  private async read(name: string, take: (line: string) => void): Promise<void> {
    const settings = ['isolation.level=read_committed', 'fetch.wait.max.ms=10'];
    const reader = this.kcat(name, ['-C', '-e', '-o', 'beginning', ...settings.flatMap((s) => ['-X', s])]);
    createInterface({ input: reader.stdout }).on('line', take);
    const [code] = await once(reader, 'close');
    if (code !== 0) throw new Error(`kcat could not read the ${name}.`);
  }

  private kcat(name: string, args: readonly string[]): ChildProcessWithoutNullStreams {
    // -E keeps it going while brokers are down.
    const client = spawn('kcat', [
      '-b',
      this.kafka.brokers,
      '-t',
      `${this.prefix}-${name}`,
      '-q',
      '-E',
      '-m',
      '60',
      ...args,
    ]);
    client.stderr.resume();
    // Its exit code tells why it stopped reading.
    client.stdin.on('error', () => {});
    return client;
  }
}

/** Nothing but the closing records can take the join's watermark this far. */
function hasReadAll({ graph, reports, parallelism }: JobStatus): boolean {
  const join = graph.nodes.find((node) => node.id === 'pairs')?.index;
  const subtasks = reports.flatMap(({ operators }) => operators.filter(({ node }) => node === join));
  return subtasks.filter(({ watermark }) => (watermark ?? 0) > CLOSING_RECORD.at - 60_000).length === parallelism;
}
