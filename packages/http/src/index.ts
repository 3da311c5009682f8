export { hasBearerToken, hasSession, SESSION_SECONDS, sessionCookie } from './credentials.ts';
export { exposition, type Family, measuring, type Subject } from './metrics/exposition.ts';
export { processMetrics } from './metrics/process.ts';
export { slotMetrics, workerMetrics } from './metrics/worker.ts';
export { contentPolicy, HTML, json, type Reply, text } from './reply.ts';
export { checkExposure, type Exposure, isSameSecret, type TlsSettings } from './security.ts';
export { type HttpOptions, type HttpServer, MAX_HEADER_BYTES, type Site, serve } from './server.ts';
export { serveWorkerHttp } from './worker-server.ts';
