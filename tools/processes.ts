import { spawnSync } from 'node:child_process';

export interface ProcessEntry {
  readonly pid: number;
  readonly parent: number;
  readonly residentBytes: number;
  readonly command: string;
}

/** The processes that are alive, which leaves out those that only wait to be reaped. */
export function listProcesses(): ProcessEntry[] {
  const { stdout, pid: own } = spawnSync('ps', ['-Aww', '-o', 'pid=,ppid=,rss=,stat=,args='], { encoding: 'utf8' });
  return [...stdout.matchAll(/^ *(\d+) +(\d+) +(\d+) +[^Z ]\S* +(.*)$/gm)]
    .map(([, pid, parent, rss, command = '']) => ({
      pid: Number(pid),
      parent: Number(parent),
      residentBytes: Number(rss) * 1024,
      command,
    }))
    .filter(({ pid }) => pid !== own);
}

/** Tells whether the process was still there. */
export function signalProcess(pid: number, signal: NodeJS.Signals): boolean {
  try {
    return process.kill(pid, signal);
  } catch {
    return false;
  }
}
