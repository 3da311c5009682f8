import { SangamError } from '@sangam/base';
import { checkBundleSize, type Submission } from '@sangam/protocol';
import { bundleJob } from './bundle/bundle-job.ts';
import { loadGraph } from './bundle/load-job.ts';
import type { JobFlags, PlanFlags } from './options/flags.ts';

export function checkParallelism({ parallelism = 1 }: PlanFlags, keyGroups: number): void {
  if (parallelism <= keyGroups) return;
  throw new SangamError(
    'SANGAM_USAGE',
    `--parallelism ${parallelism} is more than the ${keyGroups} key groups that share out the work. Raise --max-parallelism.`,
  );
}

export async function prepareSubmission(file: string, flags: JobFlags): Promise<Submission> {
  // Without the flag, restored state may bring a number of its own.
  checkParallelism(flags, flags.maxParallelism ?? Number.POSITIVE_INFINITY);
  const params = flags.param ?? {};
  const bundle = await bundleJob(file);
  checkBundleSize({ bundle: bundle.code, sourceMap: bundle.sourceMap });
  return {
    graph: loadGraph(bundle, params),
    bundle: bundle.code,
    sourceMap: bundle.sourceMap,
    params,
    workingDirectory: process.cwd(),
    parallelism: flags.parallelism ?? 1,
    keyGroups: flags.maxParallelism ?? null,
    checkpointIntervalMs: flags.checkpointInterval,
    stateMemoryBytes: flags.stateMemory,
    from: flags.from ?? null,
    allowDroppedState: flags.allowDroppedState ?? false,
    allowReplay: flags.allowReplay ?? false,
  };
}
