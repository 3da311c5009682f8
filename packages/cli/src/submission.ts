import { SangamError } from '@sangam/base';
import type { Graph } from '@sangam/plan';
import { checkBundleSize, type SavepointSchedule, type Submission } from '@sangam/protocol';
import { bundleJob, type JobBundle } from './bundle/bundle-job.ts';
import { loadGraph } from './bundle/load-job.ts';
import { DEFAULT_KEPT_SAVEPOINTS, type JobFlags, type PlanFlags } from './options/flags.ts';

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
  const bundle = await bundleJob(file, flags.external);
  checkBundleSize({ bundle: bundle.code, sourceMap: bundle.sourceMap });
  return submissionOf(bundle, loadGraph(bundle, flags.param ?? {}), flags);
}

export function submissionOf(bundle: JobBundle, graph: Graph, flags: JobFlags): Submission {
  return {
    graph,
    bundle: bundle.code,
    sourceMap: bundle.sourceMap,
    params: flags.param ?? {},
    workingDirectory: process.cwd(),
    parallelism: flags.parallelism ?? 1,
    keyGroups: flags.maxParallelism ?? null,
    checkpointIntervalMs: flags.checkpointInterval,
    stateMemoryBytes: flags.stateMemory,
    from: flags.from ?? null,
    allowDroppedState: flags.allowDroppedState ?? false,
    allowReplay: flags.allowReplay ?? false,
    outageTimeoutMs: flags.outageTimeout,
    savepointSchedule: scheduleOf(flags),
    externals: flags.external?.length ? [...flags.external] : undefined,
    isParallelismOmitted: flags.parallelism === undefined,
  };
}

function scheduleOf({
  savepointEvery: everyMs,
  savepointTo: to,
  savepointKeep,
}: JobFlags): SavepointSchedule | undefined {
  if (everyMs === 'off' || (everyMs ?? to ?? savepointKeep) === undefined) return undefined;
  if (everyMs !== undefined && to !== undefined) return { everyMs, to, keep: savepointKeep ?? DEFAULT_KEPT_SAVEPOINTS };
  throw new SangamError('SANGAM_USAGE', 'Scheduled savepoints need both --savepoint-every and --savepoint-to.');
}
