export { openDataEndpoint } from './data-endpoint.ts';
export type { JobManagerAddress } from './find-leader.ts';
export { JobManagerClient } from './jobmanager-client.ts';
export { serveJobManager } from './jobmanager-server.ts';
export { dialJobManager } from './worker-link.ts';
