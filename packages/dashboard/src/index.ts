export { type DashboardOptions, serveDashboard } from './dashboard-server.ts';
