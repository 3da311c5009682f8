import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { DIST } from '../../tools/build/layout.ts';
import type { Params } from '../data/scenario.ts';
import { SIZES } from '../sizes.ts';
import { BENCH, remove, workFolder } from '../system/folders.ts';
import { meter } from '../system/meter.ts';
import { bundled, Program } from '../system/program.ts';
import type { Engine, Setup } from './engine.ts';

/** Starts the built command. */
export function sangam(args: readonly string[], env?: Record<string, string>): Program {
  return new Program(`sangam ${args[0]}`, [process.execPath, join(DIST, 'cli.js'), ...args], env);
}

export function jobFile(job: string): string {
  return join(BENCH, 'jobs', `${job}.ts`);
}

export function paramArguments(params: Params): string[] {
  return Object.entries(params).flatMap(([name, value]) => ['--param', `${name}=${value}`]);
}

/** What `run` and `submit` take. */
export function jobArguments(job: string, params: Params, setup: Setup, parallelism = SIZES.parallelism): string[] {
  return [
    jobFile(job),
    ...['--parallelism', `${parallelism}`, '--checkpoint-interval', `${setup.checkpointIntervalMs}ms`],
    ...(setup.stateMemoryMb === undefined ? [] : ['--state-memory', `${setup.stateMemoryMb}mb`]),
    ...paramArguments(params),
  ];
}

export function profilingEnvironment({ profileDirectory }: Setup): Record<string, string> {
  if (profileDirectory === undefined) return {};
  const preload = `--import=${pathToFileURL(bundled('system/profiler.ts'))}`;
  return { NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} ${preload}`, BENCH_PROFILE_DIRECTORY: profileDirectory };
}

/** A new `sangam run` for each job. The state directory makes its checkpoints as durable as Flink's. */
export function embeddedSangam(setup: Setup, parallelism = SIZES.parallelism): Engine {
  return {
    async run(job, params, inputDirectory) {
      const folder = workFolder('sangam');
      const args = ['run', ...jobArguments(job, params, setup, parallelism), '--state-dir', join(folder, 'state')];
      const command = sangam(args, { TMPDIR: folder, ...profilingEnvironment(setup) });
      const usage = await meter(
        () => [command.pid],
        () => command.output(),
        inputDirectory,
      );
      remove(folder);
      return usage;
    },
  };
}
