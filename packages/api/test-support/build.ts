import type { SinkDescription, Source } from '../src/connectors/description.ts';
import { buildJob, defineJob, type Job } from '../src/job.ts';

export interface Row {
  id: string;
  at: number;
}

/** A description with the given traits. Building a graph never opens a connector. */
export const source = (traits: Partial<Source<Row>> = {}): Source<Row> => ({
  system: 'test',
  label: 'test',
  bounded: false,
  hasOwnTime: false,
  canLoadFirst: true,
  ...traits,
});

export const sink: SinkDescription = { system: 'test', label: 'test', delivery: 'at-least-once' };

export const id = (row: Row) => row.id;
export const at = (row: Row) => row.at;

/** Adds a source with event time. */
export const timed = (job: Job, name: string, traits?: Partial<Source<Row>>) =>
  job.source(name, source(traits), { timestamp: at });

export const build = (describe: (job: Job) => void) => buildJob(defineJob('test', describe), {});
