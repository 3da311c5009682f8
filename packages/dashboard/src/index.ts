export { type DashboardOptions, serveCandidate, serveDashboard } from './dashboard-server.ts';
