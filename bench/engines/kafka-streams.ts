import { kafkaStreamsJavaArguments } from '../../tools/kafka-streams/peer.ts';
import { SIZES } from '../sizes.ts';
import { remove, workFolder } from '../system/folders.ts';
import { meter } from '../system/meter.ts';
import { Program } from '../system/program.ts';
import type { Engine, Setup } from './engine.ts';

const JVM = ['-Xms3g', '-Xmx3g', '-XX:+UseParallelGC'];

/** One JVM with a thread for each slot, which lasts from run to run and so stays warm. It has the interval join only. */
export async function kafkaStreams({ checkpointIntervalMs }: Setup): Promise<Engine> {
  const temporary = `-Djava.io.tmpdir=${workFolder('java')}`;
  const command = ['java', temporary, ...JVM, ...(await kafkaStreamsJavaArguments()), 'bench.IntervalJoin'];
  const runner = new Program('Kafka Streams', command);
  return {
    async run(_job, params) {
      const stateDirectory = workFolder('streams');
      const request = { ...params, stateDirectory, threads: SIZES.parallelism, commitMs: checkpointIntervalMs };
      let seconds = 0;
      const usage = await meter(
        () => [runner.pid],
        async () => {
          runner.writeLine(JSON.stringify(request));
          seconds = Number(await runner.readLine()) / 1000;
        },
      );
      // It closes its stores after the clock has stopped.
      await runner.readLine();
      remove(stateDirectory);
      return { ...usage, seconds, startUpSeconds: usage.seconds - seconds };
    },
  };
}
