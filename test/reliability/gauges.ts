import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import type { Cluster, Server } from '../../tools/cluster.ts';
import { listProcesses } from '../../tools/processes.ts';

export interface Gauge {
  readonly name: string;
  /** Growth that is put down to noise. */
  readonly slack: number;
  read(): number;
}

/** What must level off. Memory and descriptors are those of the processes that live through the whole run. */
export function gaugesOf(cluster: Cluster, steadyJobId: string): Gauge[] {
  const pidsOf = (servers: readonly Server[]): number[] => servers.map(({ process }) => process.pid);
  const groups = {
    'job manager': () => pidsOf([cluster.jobManager]),
    workers: () => pidsOf(cluster.workers),
    "steady job's slots": () => cluster.workers.flatMap((worker) => worker.slots(steadyJobId)),
  };
  const dataDirectories = cluster.workers.map(({ dataDirectory }) => dataDirectory);
  return [
    ...Object.entries(groups).flatMap(([name, pids]) => [
      { name: `Memory, ${name} (MB)`, slack: 10, read: () => residentMegabytes(pids()) },
      { name: `Descriptors, ${name}`, slack: 8, read: () => sum(pids().map(descriptorsOf)) },
    ]),
    { name: 'Data folders (MB)', slack: 8, read: () => diskMegabytes(dataDirectories) },
    { name: 'Checkpoint storage (MB)', slack: 4, read: () => diskMegabytes([cluster.storage]) },
    // The sandbox has a process table of its own, so this also counts orphans.
    { name: 'Processes', slack: 3, read: () => listProcesses().length },
  ];
}

function residentMegabytes(pids: readonly number[]): number {
  return sum(listProcesses().map(({ pid, residentBytes }) => (pids.includes(pid) ? residentBytes / 2 ** 20 : 0)));
}

function descriptorsOf(pid: number): number {
  return readdirSync(`/proc/${pid}/fd`).length;
}

/** du complains of files that go while it counts, but its total stands. */
function diskMegabytes(folders: readonly string[]): number {
  const { stdout } = spawnSync('du', ['-skc', ...folders], { encoding: 'utf8' });
  return Number.parseInt(stdout.trimEnd().split('\n').at(-1) ?? '', 10) / 1024;
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
