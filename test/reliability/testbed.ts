import { Cluster } from '../../tools/cluster.ts';
import { type KafkaCluster, startKafka } from '../../tools/kafka/cluster.ts';
import { KafkaTestClient } from '../../tools/kafka/test-client.ts';
import { type Host, Network } from '../../tools/network.ts';
import { startS3, type TestS3 } from '../../tools/s3.ts';
import { mountVolume } from '../../tools/volume.ts';
import { SALES_JOB } from '../workload/file-workload.ts';
import { KafkaWorkload } from '../workload/kafka-workload.ts';

export const VOLUME_MEGABYTES = 64;

/** Everything that the faults act on. */
export interface Testbed {
  readonly network: Network;
  /** This script's own, from which it feeds and watches. Its links are never cut. */
  readonly observer: Host;
  readonly kafka: KafkaCluster;
  readonly s3: TestS3;
  readonly cluster: Cluster;
  readonly workload: KafkaWorkload;
  readonly jobId: string;
}

/** Three brokers, an S3 server, two job managers and three workers, each on a host of its own. Only for use in the sandbox. */
export async function startTestbed(ordersPerSecond: number): Promise<Testbed> {
  const network = new Network();
  const observer = network.addHost('observer', process.pid);
  const three = (name: string): Host[] => [1, 2, 3].map((number) => network.addHost(`${name}${number}`));
  const [kafka, s3] = await Promise.all([
    startKafka({
      nodes: three('broker').map(({ address, namespace }) => ({ host: address, namespace })),
      // A killed broker's partitions get new leaders after this long, so that they move before it is back.
      properties: { 'broker.session.timeout.ms': 4000, 'broker.heartbeat.interval.ms': 500 },
    }),
    startS3(network.addHost('storage')),
  ]);
  const cluster = await Cluster.start({
    storage: s3.location,
    env: s3.env,
    jobManagerHost: network.addHost('jobmanager'),
    standby: network.addHost('jobmanager2'),
    workers: three('worker'),
  });
  for (const { dataDirectory } of cluster.workers) {
    // Unmounted before the folder itself is removed.
    process.prependOnceListener('exit', mountVolume(dataDirectory, VOLUME_MEGABYTES));
  }
  const workload = await KafkaWorkload.start(new KafkaTestClient(kafka.brokers), 'sales', ordersPerSecond);
  const jobId = await cluster.submit(SALES_JOB, { params: workload.params, flags: ['--checkpoint-interval', '500ms'] });
  return { network, observer, kafka, s3, cluster, workload, jobId };
}
