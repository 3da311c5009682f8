import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { freePort } from '../free-port.ts';
import { Broker } from './broker.ts';
import { kafkaClasspath } from './classpath.ts';

/** Any 16 bytes in base64url. It is fixed so that a data directory can be used again. */
const CLUSTER_ID = 'c2FuZ2FtLWthZmthLWRldg';

export interface NodeOptions {
  /** The address to listen on. Default 127.0.0.1. */
  readonly host?: string | undefined;
  /** The name that clients are told to use. Default `host`. */
  readonly advertisedHost?: string | undefined;
  /** Default: a free one. */
  readonly port?: number | undefined;
  /** A Linux network namespace to run in, which must hold `host`. */
  readonly namespace?: string | undefined;
  /** More listeners, by security protocol: `{ SASL_SSL: 9094 }`. */
  readonly securePorts?: Readonly<Record<string, number>>;
}

export interface KafkaOptions {
  /** How many brokers, or each one's place. Default 1. With three or more, topics have three replicas. */
  readonly nodes?: number | readonly NodeOptions[];
  /** Broker settings, over the defaults. */
  readonly properties?: Readonly<Record<string, string | number | boolean>>;
  /** More arguments for `kafka-storage format`, such as `--add-scram`. */
  readonly formatArguments?: readonly string[];
  /** Where data is kept. By default a temporary directory, which `close` removes. */
  readonly directory?: string | undefined;
  /** `small` (default) starts soonest and takes least; `fast` is for load. */
  readonly jvm?: 'small' | 'fast';
}

export interface KafkaCluster {
  /** Comma-separated addresses, as `fromKafka` and kcat take them. */
  readonly brokers: string;
  readonly nodes: readonly Broker[];
  close(): Promise<void>;
}

const JVM_FLAGS = {
  small: ['-Xmx384m', '-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC'],
  fast: ['-Xmx1g'],
};

/** Starts real Apache Kafka brokers, each of which is also a controller. */
export async function startKafka(options: KafkaOptions = {}): Promise<KafkaCluster> {
  const { nodes = 1, jvm = 'small', formatArguments = [] } = options;
  const classpath = await kafkaClasspath();
  const wanted = typeof nodes === 'number' ? Array.from({ length: nodes }, (): NodeOptions => ({})) : nodes;
  const places = await Promise.all(wanted.map(place));
  const directory = options.directory ?? mkdtempSync(join(tmpdir(), 'sangam-kafka-'));
  const voters = places.map((node) => `${node.id}@${node.advertisedHost}:${node.controllerPort}`).join(',');

  const brokers = places.map((node) => {
    const ports = Object.entries({ PLAINTEXT: node.port, ...node.securePorts, CONTROLLER: node.controllerPort });
    const listeners = (host: string): string => ports.map(([name, port]) => `${name}://${host}:${port}`).join(',');
    const enter = node.namespace === undefined ? [] : ['ip', 'netns', 'exec', node.namespace];
    return new Broker({
      id: node.id,
      address: `${node.advertisedHost}:${node.port}`,
      clusterId: CLUSTER_ID,
      directory: join(directory, `broker-${node.id}`),
      java: [...enter, 'java', ...JVM_FLAGS[jvm], '-Dorg.slf4j.simpleLogger.showDateTime=true', '-cp', classpath],
      formatArguments,
      properties: {
        ...commonProperties(places.length),
        'node.id': node.id,
        'controller.quorum.voters': voters,
        listeners: listeners(node.host),
        'advertised.listeners': listeners(node.advertisedHost),
        ...options.properties,
      },
    });
  });

  const close = async (): Promise<void> => {
    const isKept = options.directory !== undefined;
    await Promise.all(brokers.map((broker) => broker.stop(isKept && brokers.length === 1 ? 'SIGTERM' : 'SIGKILL')));
    if (!isKept) rmSync(directory, { recursive: true, force: true });
  };
  try {
    await Promise.all(brokers.map((broker) => broker.start()));
  } catch (error) {
    await close();
    throw error;
  }
  return { brokers: brokers.map((broker) => broker.address).join(','), nodes: brokers, close };
}

async function place(node: NodeOptions, index: number) {
  const host = node.host ?? '127.0.0.1';
  return {
    ...node,
    id: index + 1,
    host,
    advertisedHost: node.advertisedHost ?? host,
    port: node.port ?? (await freePort()),
    controllerPort: await freePort(),
  };
}

function commonProperties(brokerCount: number): Record<string, string | number> {
  const replicas = Math.min(3, brokerCount);
  const inSync = replicas === 3 ? 2 : 1;
  return {
    'process.roles': 'broker,controller',
    'controller.listener.names': 'CONTROLLER',
    'listener.security.protocol.map':
      'CONTROLLER:PLAINTEXT,PLAINTEXT:PLAINTEXT,SSL:SSL,SASL_PLAINTEXT:SASL_PLAINTEXT,SASL_SSL:SASL_SSL',
    'default.replication.factor': replicas,
    'min.insync.replicas': inSync,
    'offsets.topic.replication.factor': replicas,
    'offsets.topic.num.partitions': replicas,
    'transaction.state.log.replication.factor': replicas,
    'transaction.state.log.min.isr': inSync,
    'transaction.state.log.num.partitions': replicas,
    'group.initial.rebalance.delay.ms': 0,
    // The default, 128 MiB, would take a third of a small heap.
    'log.cleaner.dedupe.buffer.size': 8 << 20,
  };
}
