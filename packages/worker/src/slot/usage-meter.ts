import type { SlotUsage } from '@sangam/protocol';

/** Gives a function that measures this process. Its load is that since the call before. */
export function usageMeter(): () => SlotUsage {
  let last = { cpuSeconds: 0, atSeconds: 0 };
  return () => {
    const { user, system } = process.cpuUsage();
    const now = { cpuSeconds: (user + system) / 1e6, atSeconds: process.uptime() };
    const cpuCores = (now.cpuSeconds - last.cpuSeconds) / (now.atSeconds - last.atSeconds);
    last = now;
    return { cpuSeconds: now.cpuSeconds, cpuCores, memoryBytes: process.memoryUsage.rss() };
  };
}
