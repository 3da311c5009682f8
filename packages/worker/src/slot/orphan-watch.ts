import { rmSync } from 'node:fs';
import { Worker as Thread } from 'node:worker_threads';

const CHECK_INTERVAL_MS = 500;

/** Kept as text, so that the thread loads nothing else. */
const WATCH = `
  const { parent, folder } = require('node:worker_threads').workerData;
  setInterval(() => {
    if (process.ppid === parent) return;
    try {
      require('node:fs').rmSync(folder, { recursive: true, force: true });
    } finally {
      process.kill(-process.pid, 'SIGKILL');
    }
  }, ${CHECK_INTERVAL_MS});
`;

/** Ends this process and its group when its worker dies: from another thread too, in case the job's code never yields. */
export function dieWithWorker(folder: string): void {
  const workerData = { parent: process.ppid, folder };
  new Thread(WATCH, { eval: true, workerData, execArgv: [], stdout: true, stderr: true }).unref();
  process.on('disconnect', () => {
    try {
      rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    } finally {
      process.kill(-process.pid, 'SIGKILL');
    }
  });
}
