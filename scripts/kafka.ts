import { Command, InvalidArgumentError } from 'commander';
import { startKafka } from '../tools/kafka/cluster.ts';

function wholeNumber(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number above 0.');
  return Number(text);
}

const options = new Command('npm run kafka --')
  .description('Runs a real Apache Kafka in the foreground, until Ctrl-C. Needs Java 17 or later and Maven.')
  .option('--port <port>', "the first broker's port; further brokers take the next ones", wholeNumber, 9092)
  .option('--host <address>', 'the address to listen on', '127.0.0.1')
  .option('--advertise-host <name>', 'the name that clients are told to use (default: --host)')
  .option('--brokers <count>', 'how many brokers to run', wholeNumber, 1)
  .option('--data-dir <directory>', 'keep topics here (default: a temporary directory, removed at the end)')
  .parse()
  .opts<{ port: number; host: string; advertiseHost?: string; brokers: number; dataDir?: string }>();

const interrupted = new Promise<undefined>((resolve) => {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => resolve(undefined));
});

try {
  console.error('Starting Apache Kafka. The first run fetches it with Maven.');
  const cluster = await startKafka({
    nodes: Array.from({ length: options.brokers }, (_, index) => ({
      host: options.host,
      advertisedHost: options.advertiseHost,
      port: options.port + index,
    })),
    directory: options.dataDir,
    jvm: 'fast',
  });
  console.log(`Kafka is ready at ${cluster.brokers}`);
  console.error(`Logs: ${cluster.nodes.map((broker) => broker.logFile).join(', ')}`);
  const crashes = cluster.nodes.map((broker) => broker.ended().then(() => broker.failure('ended')));
  const crash = await Promise.race([interrupted, ...crashes]);
  await cluster.close();
  if (crash !== undefined) throw crash;
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
