import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { kafkaClasspath } from '../../../tools/kafka/classpath.ts';

const SOURCE = fileURLToPath(new URL('JavaProducer.java', import.meta.url));

/** Kafka's own Java client. See JavaProducer.java for the commands. */
export async function startJavaProducer(brokers: string) {
  const flags = ['-Xmx256m', '-XX:TieredStopAtLevel=1', '-Dorg.slf4j.simpleLogger.defaultLogLevel=error'];
  const child = spawn('java', [...flags, '-cp', await kafkaClasspath(), SOURCE, brokers]);
  const answers = createInterface(child.stdout)[Symbol.asyncIterator]();
  let errors = '';
  child.stderr.on('data', (chunk) => {
    errors += chunk;
  });
  return {
    /** Resolves when the broker has all that the commands sent. */
    async run(commands: (string | number)[][]) {
      child.stdin.write([...commands, ['done', '']].map((words) => `${words.join('\t')}\n`).join(''));
      if ((await answers.next()).done) throw new Error(`The Java producer ended: ${errors}`);
    },
    close: () => void child.kill('SIGKILL'),
  };
}

export type JavaProducer = Awaited<ReturnType<typeof startJavaProducer>>;
