import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { scratchFolder } from '../../../tools/command.ts';
import { startKafka } from '../../../tools/kafka/cluster.ts';
import { kafkaStreamsJavaArguments } from '../../../tools/kafka-streams/peer.ts';
import { type Exchange, resultsOf, resultsSchema, type Script } from './script.ts';

/** Runs all the scripts side by side, in one application on a broker of its own. */
export async function askKafkaStreams(scripts: readonly Script[]): Promise<Exchange[]> {
  const steps = (scripts[0]?.steps ?? []).map((_, step) => scripts.flatMap((script) => script.steps[step] ?? []));
  const lines = await run(steps.map((messages) => `${JSON.stringify(messages)}\n`).join(''));
  const answers = lines.map((line) => resultsSchema.parse(JSON.parse(line)));
  return scripts.map((script) => ({
    script,
    kafkaStreams: answers.map((all) =>
      resultsOf((join) => Object.entries(all[join]).filter(([key]) => key.startsWith(`${script.seed}:`))),
    ),
  }));
}

async function run(input: string): Promise<string[]> {
  // It warns of each change without a key.
  const quiet = '-Dorg.slf4j.simpleLogger.log.org.apache.kafka=error';
  const small = ['-Xmx512m', '-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC'];
  const options = [...small, quiet, ...(await kafkaStreamsJavaArguments())];
  const kafka = await startKafka();
  try {
    const java = spawn('java', [...options, 'conformance.TableJoins', kafka.brokers, scratchFolder()], {
      stdio: ['pipe', 'pipe', 'inherit'],
    });
    // The exit code tells why it stopped reading.
    java.stdin.on('error', () => {}).end(input);
    const [output, [code]] = await Promise.all([text(java.stdout), once(java, 'close')]);
    if (code !== 0) throw new Error(`Kafka Streams ended with the exit code ${code}.`);
    return output.trimEnd().split('\n');
  } finally {
    await kafka.close();
  }
}
