import { type Family, measuring } from './exposition.ts';

export function processMetrics(): Family[] {
  const { user, system } = process.cpuUsage();
  const own = measuring([{ labels: {} }]);
  return [
    own('process_cpu_seconds_total', 'CPU time of this server, without its slots.', () => (user + system) / 1e6),
    own('process_resident_memory_bytes', 'Memory of this server, without its slots.', () => process.memoryUsage.rss()),
    own('process_start_time_seconds', 'When this server started.', () => Math.round(performance.timeOrigin) / 1000),
  ];
}
