import { compilePlan, DEFAULT_KEY_GROUPS } from '@sangam/plan';
import { bundleJob } from '../bundle/bundle-job.ts';
import { loadGraph } from '../bundle/load-job.ts';
import type { JsonFlag, PlanFlags } from '../options/flags.ts';
import { printJson, printResult } from '../output/streams.ts';
import { checkParallelism } from '../submission.ts';
import { planView } from '../views/plan.ts';

export async function plan(file: string, flags: PlanFlags & JsonFlag): Promise<void> {
  const keyGroups = flags.maxParallelism ?? DEFAULT_KEY_GROUPS;
  checkParallelism(flags, keyGroups);
  const graph = loadGraph(await bundleJob(file, flags.external), flags.param ?? {});
  const compiled = compilePlan(graph, flags.parallelism ?? 1, keyGroups);
  if (flags.json) printJson({ ...graph, ...compiled });
  else printResult(planView(graph, compiled));
}
