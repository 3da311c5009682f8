import type { Params } from '../data/scenario.ts';
import type { Usage } from '../system/meter.ts';

/** How every engine is set up for one part of the benchmark. */
export interface Setup {
  readonly checkpointIntervalMs: number;
  /** Each slot's memory for state. Without it Sangam has its default, and Flink has plenty. */
  readonly stateMemoryMb?: number | undefined;
  readonly alignsFlink?: true | undefined;
  /** Over Flink's configuration. */
  readonly flinkOptions: Readonly<Record<string, string>>;
  /** Where Sangam's processes leave CPU profiles. */
  readonly profileDirectory?: string | undefined;
}

/** Runs bounded jobs, one at a time. Its processes last until `killPrograms`. */
export interface Engine {
  run(job: string, params: Params, inputDirectory: string): Promise<Usage>;
}

/** A job manager and its workers, each a process of its own. */
export interface Cluster extends Engine {
  pids(): number[];
  /** Submits a job that does not end, through a newly started client. */
  submit(job: string, params: Params): Promise<void>;
}
