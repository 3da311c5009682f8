export { type DashboardOptions, serveDashboard } from './dashboard-server.ts';
export type { HttpServer } from './http/server.ts';
export { serveWorkerHttp, type WorkerHttpOptions } from './worker-server.ts';
