export { openDataEndpoint } from './data-endpoint.ts';
export { dialJobManager, type JobManagerAddress, JobManagerClient } from './jobmanager-client.ts';
export { serveJobManager } from './jobmanager-server.ts';
