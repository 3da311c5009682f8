export { serveCandidate, serveDashboard } from './dashboard-server.ts';
