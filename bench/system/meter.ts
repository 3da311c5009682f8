import { endedChildrenCpuSeconds, ProcessTree } from './process-tree.ts';

const SAMPLE_EVERY_MS = 100;
const WATCH_EVERY_MS = 5;

export interface Usage {
  readonly seconds: number;
  /** The time before the first input file was opened, which `seconds` and `cpuSeconds` leave out. */
  readonly startUpSeconds: number;
  readonly cpuSeconds: number;
  /** Of all the processes together. */
  readonly peakResidentMb: number;
  /** Of the largest one. */
  readonly peakProcessMb: number;
}

/**
 * Measures what some child processes and their descendants use while `work` is pending. With `inputDirectory` the clock
 * starts when one of them first opens an input file: the same rule for every engine, and one that needs no help from it.
 */
export async function meter(
  roots: () => readonly number[],
  work: () => Promise<unknown>,
  inputDirectory?: string,
): Promise<Usage> {
  const tree = new ProcessTree(roots);
  const endedBefore = endedChildrenCpuSeconds();
  let cpuSeconds = 0;
  let peakResidentMb = 0;
  let peakProcessMb = 0;

  function sample(): { atMs: number; cpuSeconds: number } {
    const processes = tree.sample();
    // A root that has ended has handed its time on to this process.
    const rootEnded = roots().some((root) => processes.every(({ pid }) => pid !== root));
    const ended = rootEnded ? endedChildrenCpuSeconds() - endedBefore : 0;
    cpuSeconds = Math.max(
      cpuSeconds,
      processes.reduce((sum, each) => sum + each.cpuSeconds, ended),
    );
    peakResidentMb = Math.max(
      peakResidentMb,
      processes.reduce((sum, each) => sum + each.residentMb, 0),
    );
    peakProcessMb = Math.max(peakProcessMb, ...processes.map((each) => each.peakResidentMb));
    return { atMs: performance.now(), cpuSeconds };
  }

  const launch = sample();
  let start = launch;
  const sampler = setInterval(sample, SAMPLE_EVERY_MS);
  const watcher = setInterval(() => {
    if (inputDirectory !== undefined && !tree.hasFileOpenUnder(inputDirectory)) return;
    if (inputDirectory !== undefined) start = sample();
    clearInterval(watcher);
  }, WATCH_EVERY_MS);
  try {
    await work();
  } finally {
    clearInterval(sampler);
    clearInterval(watcher);
  }
  const end = sample();
  return {
    seconds: (end.atMs - start.atMs) / 1000,
    startUpSeconds: (start.atMs - launch.atMs) / 1000,
    cpuSeconds: end.cpuSeconds - start.cpuSeconds,
    peakResidentMb,
    peakProcessMb,
  };
}
