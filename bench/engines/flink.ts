import { flinkJavaArguments } from '../../tools/flink/peer.ts';
import { freePort } from '../../tools/free-port.ts';
import type { Params } from '../data/scenario.ts';
import { SIZES } from '../sizes.ts';
import { workFolder } from '../system/folders.ts';
import { meter } from '../system/meter.ts';
import { Program } from '../system/program.ts';
import type { Cluster, Engine, Setup } from './engine.ts';
import { type Aim, type FlinkName, TUNING, writeFlinkConfig } from './flink-config.ts';

/** For a JVM that is not measured, and should take little from those that are. */
export const SMALL_JVM = ['-Xmx512m', '-XX:+UseSerialGC', '-XX:TieredStopAtLevel=1'];

/** Starts a main class of Flink or of tools/flink. */
export async function java(flags: readonly string[], main: string, ...args: string[]): Promise<Program> {
  const temporary = `-Djava.io.tmpdir=${workFolder('java')}`;
  return new Program(main, ['java', temporary, ...flags, ...(await flinkJavaArguments()), main, ...args]);
}

function taskJvm(aim: Aim, slots: number): string[] {
  const heap = `${TUNING[aim].heapMb * slots}m`;
  return [`-Xmx${heap}`, ...(aim === 'throughput' ? [`-Xms${heap}`] : []), ...TUNING[aim].jvm];
}

/** Gives the job's running time by Flink's own clock. */
async function runJob(runner: Program, job: string, params: Params): Promise<number> {
  runner.writeLine(JSON.stringify({ job, params }));
  return Number(await runner.readLine()) / 1000;
}

/** One JVM holds the job manager and both slots, so that no record crosses a socket. */
export async function embeddedFlink(name: FlinkName, setup: Setup): Promise<Engine> {
  const config = writeFlinkConfig(name, 'throughput', setup, SIZES.parallelism);
  const runner = await java(taskJvm('throughput', SIZES.parallelism), 'bench.Runner', 'embedded', config);
  return {
    run: (job, params, inputDirectory) =>
      meter(
        () => [runner.pid],
        () => runJob(runner, job, params),
        inputDirectory,
      ),
  };
}

export async function flinkCluster(name: FlinkName, aim: Aim, setup: Setup): Promise<Cluster> {
  const restPort = await freePort();
  const config = writeFlinkConfig(name, aim, setup, 1, {
    'jobmanager.rpc.port': await freePort(),
    'rest.port': restPort,
    'rest.bind-port': restPort,
    // Flink's start script works these out; they are its results for a task manager as it ships.
    'taskmanager.cpu.cores': 1,
    'taskmanager.memory.framework.heap.size': '128m',
    'taskmanager.memory.framework.off-heap.size': '128m',
    'taskmanager.memory.task.heap.size': `${TUNING[aim].heapMb - 128}m`,
    'taskmanager.memory.task.off-heap.size': '0m',
    'taskmanager.memory.network.min': '128m',
    'taskmanager.memory.network.max': '128m',
    'taskmanager.memory.jvm-metaspace.size': '256m',
    'taskmanager.memory.jvm-overhead.min': '192m',
    'taskmanager.memory.jvm-overhead.max': '192m',
    'cluster.registration.error-delay': '500ms',
  });
  const server = (flags: string[], main: string): Promise<Program> =>
    java(flags, `org.apache.flink.runtime.${main}`, '--configDir', config);
  const tellsOfRegistration = '-Dorg.slf4j.simpleLogger.log.org.apache.flink.runtime.taskexecutor=info';
  const jobManager = await server(['-Xmx512m'], 'entrypoint.StandaloneSessionClusterEntrypoint');
  const taskManagers = await Promise.all(
    Array.from({ length: SIZES.parallelism }, () =>
      server([...taskJvm(aim, 1), tellsOfRegistration], 'taskexecutor.TaskManagerRunner'),
    ),
  );
  await Promise.all(taskManagers.map((each) => each.logged(/Successful registration at resource manager/)));

  const pids = (): number[] => [jobManager, ...taskManagers].map(({ pid }) => pid);
  const startClient = (mode: string): Promise<Program> => java(SMALL_JVM, 'bench.Runner', mode, config);
  let client: Promise<Program> | undefined;
  return {
    pids,
    async submit(job, params) {
      const submitter = await startClient('detached');
      await runJob(submitter, job, params);
      await submitter.kill();
    },
    async run(job, params) {
      client ??= startClient('remote');
      const runner = await client;
      let seconds = 0;
      const usage = await meter(pids, async () => {
        seconds = await runJob(runner, job, params);
      });
      return { ...usage, seconds, startUpSeconds: usage.seconds - seconds };
    },
  };
}
