import { type BuiltJob, buildJob } from '@sangam/api';
import { describeJob } from '@sangam/plan';
import type { Submission } from '@sangam/protocol';
import { defineJob, fromElements } from 'sangam';

export const tinyJob = (name = 'tiny'): BuiltJob =>
  buildJob(
    defineJob(name, (job) => job.source('numbers', fromElements([1])).print()),
    {},
  );

export function submissionOf(job: BuiltJob, changes: Partial<Submission> = {}): Submission {
  return {
    ...{ graph: describeJob(job), bundle: job.name, sourceMap: null, params: {}, workingDirectory: '/' },
    ...{ parallelism: 1, keyGroups: null, checkpointIntervalMs: 1000, stateMemoryBytes: 1 << 24 },
    ...{ from: null, allowDroppedState: false, allowReplay: false },
    ...changes,
  };
}
