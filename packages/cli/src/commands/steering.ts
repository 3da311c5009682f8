import { SangamError } from '@sangam/base';
import { withClient } from '../client.ts';
import type { ClientFlags } from '../options/flags.ts';
import { printNote, printResult } from '../output/streams.ts';
import { describeState, titleOf, twinWarning } from '../views/job.ts';

interface SaveFlags extends ClientFlags {
  readonly to?: string;
  readonly drain?: boolean;
}

export async function savepoint(id: string, flags: SaveFlags): Promise<void> {
  const { to } = flags;
  if (to === undefined)
    throw new SangamError('SANGAM_USAGE', 'Say where the savepoint goes: --to DIR or --to s3://bucket/prefix.');
  printResult(await withClient(flags, (api) => api.savepoint(id, to)));
}

export async function stop(id: string, flags: SaveFlags): Promise<void> {
  printResult(await withClient(flags, (api) => api.stop(id, { to: flags.to ?? null, drain: flags.drain ?? false })));
}

export async function rescale(id: string, parallelism: number, flags: ClientFlags): Promise<void> {
  const job = await withClient(flags, (api) => api.rescale(id, parallelism));
  printNote(`${titleOf(job)} has parallelism ${job.parallelism}, and is ${describeState(job)}.`);
}

export async function cancel(id: string, flags: ClientFlags): Promise<void> {
  const job = await withClient(flags, (api) => api.cancel(id));
  printNote(`${titleOf(job)} is ${describeState(job)}.`);
}

export async function resume(id: string, flags: ClientFlags): Promise<void> {
  const job = await withClient(flags, (api) => api.resumeStored(id));
  const checkpoint = job.lastCheckpoint ? ` from checkpoint ${job.lastCheckpoint.id}` : '';
  printNote(`${titleOf(job)} goes on${checkpoint}, and is ${describeState(job)}.`);
  if (job.twins?.length) printNote(twinWarning(job, 'stop'));
}

export async function remove(id: string, flags: ClientFlags): Promise<void> {
  printNote(`${titleOf(await withClient(flags, (api) => api.remove(id)))} is removed.`);
}
