import { readdirSync, readFileSync, readlinkSync } from 'node:fs';

/** Linux reports CPU time in these units on every architecture that Node runs on. */
const TICKS_PER_SECOND = 100;

export interface ProcessSample {
  readonly pid: number;
  /** Its own, and that of its children that have ended. */
  readonly cpuSeconds: number;
  readonly residentMb: number;
  /** The most that it has ever had. */
  readonly peakResidentMb: number;
}

/** Some processes and all their descendants, as Linux's /proc shows them. */
export class ProcessTree {
  private readonly parents = new Map<number, number>();

  constructor(private readonly roots: () => readonly number[]) {}

  sample(): ProcessSample[] {
    return this.members().flatMap((pid) => {
      const status = ifStillThere(() => readFileSync(`/proc/${pid}/status`, 'latin1')) ?? '';
      const megabytes = (field: string): number => Number(status.match(`${field}:\\s+(\\d+)`)?.[1] ?? 0) / 1024;
      const times = statOf(pid);
      if (times === undefined) return [];
      const cpuSeconds = times.ownSeconds + times.childSeconds;
      return [{ pid, cpuSeconds, residentMb: megabytes('VmRSS'), peakResidentMb: megabytes('VmHWM') }];
    });
  }

  hasFileOpenUnder(directory: string): boolean {
    return this.members().some((pid) =>
      ifStillThere(() => readdirSync(`/proc/${pid}/fd`))?.some((descriptor) => {
        const path = ifStillThere(() => readlinkSync(`/proc/${pid}/fd/${descriptor}`));
        return path?.startsWith(directory) && path.endsWith('.jsonl');
      }),
    );
  }

  private members(): number[] {
    const living = readdirSync('/proc').map(Number).filter(Number.isInteger);
    for (const pid of living) if (!this.parents.has(pid)) this.parents.set(pid, statOf(pid)?.parent ?? 0);
    const members = this.roots().filter((pid) => living.includes(pid));
    for (const member of members) members.push(...living.filter((pid) => this.parents.get(pid) === member));
    return members;
  }
}

/** The CPU time of this process's children that have ended, with their descendants. */
export function endedChildrenCpuSeconds(): number {
  return statOf(process.pid)?.childSeconds ?? 0;
}

function statOf(pid: number): { parent: number; ownSeconds: number; childSeconds: number } | undefined {
  const stat = ifStillThere(() => readFileSync(`/proc/${pid}/stat`, 'latin1'));
  if (stat === undefined) return undefined;
  // The name before them may hold spaces. proc(5) numbers the first field after it 3.
  const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  const field = (number: number): number => Number(fields[number - 3]);
  return {
    parent: field(4),
    ownSeconds: (field(14) + field(15)) / TICKS_PER_SECOND,
    childSeconds: (field(16) + field(17)) / TICKS_PER_SECOND,
  };
}

function ifStillThere<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
