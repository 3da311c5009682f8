import { SangamError } from '@sangam/base';
import { readSealedJson, seal } from '@sangam/storage';
import { z } from 'zod';
import type { PartDirectory } from './part-directory.ts';
import { claimNameOf } from './part-names.ts';

const FORMAT = { kind: 'claim', version: 1 };

const holderSchema = z.object({
  job: z.string(),
  /** The savepoint that it started from: which job made it, if the sink had state in it, and its id. */
  from: z.object({ job: z.string().optional(), checkpoint: z.int() }),
});

type Holder = z.infer<typeof holderSchema>;

/**
 * Says which job may go on with one lineage of one sink in a directory. Only a job that starts from a savepoint writes
 * it, since the job that drew the lineage has no rival until then.
 */
export class Claim {
  private readonly name: string;

  constructor(
    private readonly directory: PartDirectory,
    lineage: string,
    readonly jobId: string,
  ) {
    this.name = claimNameOf(lineage, directory.sinkTag);
  }

  async holder(): Promise<Holder | undefined> {
    return readSealedJson(await this.directory.storage(), this.name, FORMAT, holderSchema);
  }

  async take(from: Holder['from']): Promise<void> {
    const holder: Holder = { job: this.jobId, from };
    await (await this.directory.storage()).put(this.name, seal(FORMAT, JSON.stringify(holder)));
  }

  /** Rejects if another job holds it. */
  async check(): Promise<void> {
    const holder = await this.holder();
    if (holder === undefined || holder.job === this.jobId) return;
    throw new SangamError(
      'SANGAM_CONNECTOR',
      `The job ${holder.job} has started from a savepoint and taken over ${this.directory.path}, so this job would ` +
        'repeat its rows. To run both, give one a directory of its own.',
    );
  }
}
