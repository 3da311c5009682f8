/** The totals count from the job's last start, which is after the last restart if it had any. */
export interface RunSummary {
  readonly state: 'finished' | 'stopped';
  readonly rowsIn: number;
  readonly rowsOut: number;
  readonly late: number;
  readonly bad: number;
}

export const NO_ROWS = { rowsIn: 0, rowsOut: 0, late: 0, bad: 0 };

/** The arguments do not go on the command line, where other users could read the params. */
export type ToChild = { readonly type: 'run'; readonly args: readonly string[] } | { readonly type: 'stop' };

export type Outcome =
  { readonly summary: RunSummary } | { readonly failure: { readonly code: string; readonly message: string } };
