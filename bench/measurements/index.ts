import type { Context } from '../context.ts';
import type { Measurements } from '../results.ts';
import { measureDatabases } from './databases.ts';
import { measureLargeTable } from './large-table.ts';
import { measureLatency } from './latency.ts';
import { measureLive } from './live.ts';
import { measureHotKeys, measureScaling, measureSmallRun } from './scaling.ts';
import { measureBeyondMemory, measureDeploy, measureDisk, measureRecovery, measureTakeover } from './state.ts';

/** Everything besides throughput. All but `latency` are of Sangam alone. */
export const MEASUREMENTS: { [Name in keyof Measurements]: (context: Context) => Promise<Measurements[Name]> } = {
  latency: measureLatency,
  live: measureLive,
  'small-run': measureSmallRun,
  scaling: measureScaling,
  'hot-keys': measureHotKeys,
  'beyond-memory': measureBeyondMemory,
  'large-table': measureLargeTable,
  disk: measureDisk,
  recovery: measureRecovery,
  deploy: measureDeploy,
  takeover: measureTakeover,
  databases: measureDatabases,
};
