// mapAsync behind a source that never waits.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { broken, maxOf } from '@sangam/base';
import type { Context } from '../context.ts';
import type { Params } from '../data/scenario.ts';
import { EndlessJob } from '../measurements/endless-job.ts';
import { SIZES, scaled } from '../sizes.ts';
import { killPrograms } from '../system/program.ts';
import type { Cliff } from './cliff.ts';

const CONCURRENCY = 100;
const SERVICE_MS = 20;
const TIMEOUT_MS = 2000;

function startJob({ setup }: Context, params: Params): Promise<EndlessJob> {
  const calls = { concurrency: CONCURRENCY, serviceMs: SERVICE_MS, timeoutMs: TIMEOUT_MS, ...params };
  return EndlessJob.start('calls', setup, 1, { backlog: Number.MAX_SAFE_INTEGER, perSecond: 1, ...calls });
}

async function progressOf({ cluster }: EndlessJob) {
  const { reports, restarts } = await cluster.status();
  const [report] = reports;
  const operator = report?.operators.find(({ calls }) => calls !== undefined);
  if (report === undefined || operator === undefined || restarts > 0) {
    throw new Error(`The job is not calling:\n${cluster.logs()}`);
  }
  return { atMs: report.elapsedMs, results: operator.recordsOut, failed: operator.calls?.failed };
}

/** At 80% of what the concurrency allows, a round of calls takes 25 ms. */
async function msForARound(context: Context, params: Params): Promise<number> {
  const job = await startJob(context, params);
  await job.checkpoints(2, 0);
  const before = await progressOf(job);
  await sleep(1000 * scaled(SIZES.cliffs.seconds, context.scale, 2));
  const after = await progressOf(job);
  await killPrograms();
  if (after.failed !== 0) throw new Error(`${after.failed} calls failed.`);
  return ((after.atMs - before.atMs) * CONCURRENCY) / (after.results - before.results);
}

async function withService<T>(use: (port: number) => Promise<T>): Promise<T> {
  const server = createServer(({ url = '' }, response) => {
    setTimeout(() => response.setHeader('id', url.slice(1)).end(), SERVICE_MS);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  try {
    const address = server.address();
    return await use(typeof address === 'object' && address !== null ? address.port : broken('it has a port'));
  } finally {
    server.close();
    server.closeAllConnections();
  }
}

async function longestCheckpointMs(context: Context, serviceMs: number): Promise<number> {
  const job = await startJob(context, { serviceMs });
  const checkpoints = await job.checkpoints(scaled(2 * SIZES.cliffs.checkpoints, Math.min(1, context.scale), 3), 0);
  await progressOf(job);
  await killPrograms();
  return maxOf(checkpoints, ({ durationMs }) => durationMs);
}

export const CALL_CLIFFS = {
  'slow-service': {
    hard: `\`mapAsync\` on an HTTP service that takes ${SERVICE_MS} ms, ${CONCURRENCY} calls at a time`,
    easy: 'A timer in its place',
    unit: `ms for ${CONCURRENCY} calls`,
    limit: { atMost: SERVICE_MS / 0.8 },
    measure: async (context) => ({
      easy: await msForARound(context, {}),
      hard: await withService((port) => msForARound(context, { port })),
    }),
  },
  'hung-calls': {
    hard: `The longest checkpoint while every call hangs until its timeout of ${TIMEOUT_MS / 1000} s`,
    easy: `Calls of ${SERVICE_MS} ms`,
    unit: 'ms',
    limit: { atMost: TIMEOUT_MS },
    measure: async (context) => ({
      easy: await longestCheckpointMs(context, SERVICE_MS),
      hard: await longestCheckpointMs(context, 100 * TIMEOUT_MS),
    }),
  },
} satisfies Record<string, Cliff>;
