import { silentLogger, systemClock } from '@sangam/base';
import { Monitor } from '@sangam/diagnosis';
import type { HttpOptions } from '@sangam/http';
import type { JobStatus, WorkerStatus } from '@sangam/protocol';
import { onTestFinished } from 'vitest';
import { serveDashboard } from '../src/index.ts';
import type { Shown } from '../src/job-routes.ts';

export const WORKER: WorkerStatus = {
  id: 'w1',
  host: '127.0.0.1',
  slots: 4,
  freeSlots: 3,
  registeredAt: Date.now(),
  version: '1.2.3',
  isOutdated: false,
  slotMemoryBytes: 2 ** 30,
  usage: [{ job: 'j1', subtask: 0, cpuSeconds: 12.5, cpuCores: 0.4, memoryBytes: 2 ** 28 }],
};

/** Serves these jobs on loopback until the test ends. */
export async function serveJobs(jobs: JobStatus[], options: Partial<HttpOptions & Shown> = {}, workers = [WORKER]) {
  const view = { jobs: () => jobs, workers: () => workers };
  const monitor = new Monitor(view, systemClock, () => {});
  onTestFinished(() => monitor.close());
  const shown = {
    view,
    monitor,
    logs: async () => [],
    peek: async () => ({ records: [], unanswered: [] }),
    ...options,
  };
  const defaults = { isReady: () => true, host: '127.0.0.1', port: 0, log: silentLogger };
  const server = await serveDashboard(shown, { ...defaults, ...options });
  onTestFinished(() => server.close());
  return { ...server, url: `http://127.0.0.1:${server.port}` };
}
