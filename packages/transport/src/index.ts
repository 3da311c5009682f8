export { openDataEndpoint } from './data-endpoint.ts';
export type { JobManagerAddress } from './find-leader.ts';
export { JobManagerClient, RESTART_PATIENCE_MS } from './jobmanager-client.ts';
export { serveJobManager } from './jobmanager-server.ts';
export { dialJobManager } from './worker-link.ts';
