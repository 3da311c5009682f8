import type { Context } from '../context.ts';
import type { CliffResult } from '../results.ts';

/** A shape of data or of load on which the cost of one step could grow with the rest, beside an easy case of the same job. */
export interface Cliff {
  readonly hard: string;
  readonly easy: string;
  readonly unit: string;
  /** The most that the hard case may take: a multiple of the easy one, or a figure in the unit. */
  readonly limit: { readonly times: number } | { readonly atMost: number };
  measure(context: Context): Promise<CliffResult>;
}
