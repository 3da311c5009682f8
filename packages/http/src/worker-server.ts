import type { WorkerStatus } from '@sangam/protocol';
import { exposition } from './metrics/exposition.ts';
import { workerMetrics } from './metrics/worker.ts';
import { type HttpOptions, type HttpServer, serve } from './server.ts';

export interface WorkerHttpOptions extends HttpOptions {
  status(): WorkerStatus;
}

/** A worker's HTTP port: health, readiness and its own metrics. The figures of its jobs are the job manager's to give. */
export function serveWorkerHttp(options: WorkerHttpOptions): Promise<HttpServer> {
  const metrics = () => exposition(workerMetrics(options.status(), options.isReady()));
  return serve(options, { get: (path) => (path === '/metrics' ? metrics() : undefined) });
}
