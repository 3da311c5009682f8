import type { Setup } from './engines/engine.ts';
import type { EngineName } from './results.ts';

/** What the command line chose, as each part of the benchmark sees it. */
export interface Context {
  readonly engines: readonly EngineName[];
  readonly repeats: number;
  readonly scale: number;
  readonly setup: Setup;
}
