import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { isSangamError, SangamError } from '@sangam/base';
import { summarize } from '@sangam/diagnosis';
import type { DeployResult, JobManagerApi, JobSettings } from '@sangam/protocol';
import { RESTART_PATIENCE_MS } from '@sangam/transport';
import { bundleJob, UnbundledPackage } from '../bundle/bundle-job.ts';
import { loadJob } from '../bundle/load-job.ts';
import { withClient } from '../client.ts';
import type { DeployFlags, JobFlags } from '../options/flags.ts';
import { printNote, printResult } from '../output/streams.ts';
import { safeLine } from '../output/text.ts';
import { submissionOf } from '../submission.ts';
import { describeState, titleOf } from '../views/job.ts';

const RETRY_MS = 500;

/** `isGiven` tells a flag that the user has set, also by its variable, from one that has its default. */
export async function deploy(file: string, flags: DeployFlags, isGiven: (flag: string) => boolean): Promise<void> {
  let loaded = await loadForName(file, flags.external ?? [], { mayLeaveOut: flags.external === undefined });
  const name = flags.name ?? loaded.job.name;
  const options = { requestId: randomUUID(), timeoutMs: flags.deployTimeout, dryRun: flags.dryRun ?? false };
  await withClient(flags, async (api) => {
    let current = await api.deployed(name);
    const attempt = async (): Promise<DeployResult> => {
      const merged = withKeptValues(flags, isGiven, current?.settings);
      const { external = [] } = merged;
      if (!isDeepStrictEqual(external, loaded.external)) loaded = await load(file, external);
      const { bundle, job } = loaded;
      const submission = submissionOf(bundle, { ...job.graphWith(merged.param ?? {}), name }, merged);
      const result = await api.deploy(submission, { ...options, revision: current?.revision ?? null });
      if (result.action !== 'outdated') return result;
      current = await api.deployed(name);
      return attempt();
    };
    const result = await throughRestarts(attempt, flags.timeout);
    for (const warning of result.warnings) printNote(`warning: ${warning}`);
    if (result.id !== null) printResult(result.id);
    printNote(options.dryRun ? forecastOf(name, result) : await outcomeOf(api, result));
  });
}

async function load(file: string, external: readonly string[]) {
  const bundle = await bundleJob(file, external);
  return { bundle, job: loadJob(bundle), external };
}

/** Which packages the deployed job leaves out is known only from its name, and that only once the file has loaded. */
async function loadForName(
  file: string,
  external: readonly string[],
  { mayLeaveOut }: { mayLeaveOut: boolean },
): ReturnType<typeof load> {
  try {
    return await load(file, external);
  } catch (error) {
    if (!mayLeaveOut || !(error instanceof UnbundledPackage) || external.includes(error.packageName)) throw error;
    return loadForName(file, [...external, error.packageName].sort(), { mayLeaveOut }).catch(() =>
      Promise.reject(error),
    );
  }
}

/** What is left out keeps the value that the job has. Params do so one by one. */
function withKeptValues(flags: DeployFlags, isGiven: (flag: string) => boolean, kept?: JobSettings): JobFlags {
  const params = Object.entries(kept?.params ?? {}).filter(([name]) => !flags.unsetParam?.includes(name));
  const param = { ...Object.fromEntries(params), ...flags.param };
  if (kept === undefined) return { ...flags, param };
  const choose = <Name extends keyof JobFlags>(name: Name, value: JobFlags[Name]): JobFlags[Name] =>
    isGiven(name) ? flags[name] : value;
  return {
    ...flags,
    param,
    external: choose('external', kept.externals),
    parallelism: choose('parallelism', kept.parallelism),
    maxParallelism: choose('maxParallelism', kept.keyGroups),
    checkpointInterval: choose('checkpointInterval', kept.checkpointIntervalMs),
    stateMemory: choose('stateMemory', kept.stateMemoryBytes),
    outageTimeout: choose('outageTimeout', kept.outageTimeoutMs),
    savepointEvery: choose('savepointEvery', kept.savepointSchedule?.everyMs),
    savepointTo: choose('savepointTo', kept.savepointSchedule?.to),
    savepointKeep: choose('savepointKeep', kept.savepointSchedule?.keep),
  };
}

/** The next job manager carries on with a deploy that its predecessor began, and knows the request again. */
async function throughRestarts<T>(call: () => Promise<T>, timeoutMs: number | undefined): Promise<T> {
  let giveUpAtMs = timeoutMs === undefined ? undefined : performance.now() + timeoutMs;
  for (let tries = 1; ; tries++) {
    try {
      return await call();
    } catch (error) {
      if (!isSangamError(error) || !['SANGAM_UNAVAILABLE', 'SANGAM_FENCED'].includes(error.code)) throw error;
      giveUpAtMs ??= performance.now() + RESTART_PATIENCE_MS;
      if (performance.now() >= giveUpAtMs) {
        throw new SangamError(error.code, `${error.message}\nIt is safe to run the same deploy again.`);
      }
      if (tries === 1) printNote(`warning: The deploy is interrupted, and will be taken up again. ${error.message}`);
      await sleep(RETRY_MS);
    }
  }
}

function forecastOf(name: string, { action, changes }: DeployResult): string {
  const title = `Job ${safeLine(name)}`;
  if (action === 'none') return `${title} is already this version.`;
  if (action === 'start') return `${title} would be started.`;
  const what = action === 'swap' ? 'would be replaced in place' : 'would go on from its checkpoint';
  return `${title} ${what}, and its state fits.${listed(changes)}`;
}

async function outcomeOf(api: JobManagerApi, { action, id, changes }: DeployResult): Promise<string> {
  // The deploy is done, whatever becomes of this call.
  const job = id === null ? null : await api.status(id).catch(() => null);
  const what = action === 'none' ? 'is already this version' : 'is deployed';
  if (job === null) return `The job ${what}.${listed(changes)}`;
  const cure = job.waitingForSlots ? ' Start more with "sangam worker".' : '';
  const isUntried = action !== 'none' && job.state === 'running' && summarize(job).rowsIn === 0;
  const caveat = isUntried ? '\nwarning: Its input is idle, so no record has been tried on this version yet.' : '';
  return `${titleOf(job)} ${what}, and is ${describeState(job)}.${cure}${listed(changes)}${caveat}`;
}

function listed(changes: readonly string[]): string {
  return changes.length === 0 ? '' : ` What differs: ${safeLine(changes.join('; '))}.`;
}
