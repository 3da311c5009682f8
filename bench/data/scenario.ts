export type Params = Readonly<Record<string, string | number>>;

export interface Side<T extends object = object> {
  readonly count: number;
  /** Times rise with the index, by at most 2 ms a record. */
  record(index: number): T;
}

export interface Dataset<Left extends object = object, Right extends object = object> {
  /** Datasets with one name are the same, and share their files. */
  readonly name: string;
  /** Of each side. The default is one for each subtask. */
  readonly files?: number;
  readonly left: Side<Left>;
  readonly right: Side<Right>;
}

/** A job with its input and its right answer. */
export interface Scenario {
  /** A file of bench/jobs, and in a workload a program of the same name for Flink. */
  readonly job: string;
  readonly params: Params;
  readonly dataset: Dataset;
  /** The rows that the job must write, worked out from how the input was made and without any engine. */
  expectedRows(): Iterable<object>;
}
