import { isDeepStrictEqual } from 'node:util';
import { formatBytes, formatSetting } from '@sangam/base';
import { DEFAULT_OUTAGE_TIMEOUT_MS, type JobSettings } from '@sangam/protocol';
import type { JobVersion } from './machines/job-history.ts';

type Compared = Omit<JobVersion, 'code'>;
type Setting = readonly [name: string, value: (settings: JobSettings) => unknown, show?: (value: number) => string];

/** The --allow flags permit one step, and are no part of a version. */
const SETTINGS: readonly Setting[] = [
  ['--parallelism', ({ parallelism }) => parallelism],
  ['--max-parallelism', ({ keyGroups }) => keyGroups],
  ['--checkpoint-interval', ({ checkpointIntervalMs }) => checkpointIntervalMs, formatSetting],
  ['--state-memory', ({ stateMemoryBytes }) => stateMemoryBytes, formatBytes],
  ['--outage-timeout', ({ outageTimeoutMs }) => outageTimeoutMs ?? DEFAULT_OUTAGE_TIMEOUT_MS, formatSetting],
  ['--savepoint-every', ({ savepointSchedule }) => savepointSchedule?.everyMs, formatSetting],
  ['--savepoint-to', ({ savepointSchedule }) => savepointSchedule?.to],
  ['--savepoint-keep', ({ savepointSchedule }) => savepointSchedule?.keep],
  ['--external', ({ externals }) => externals?.join(', ')],
];

/** All that differs between two versions of a job, in words. The values of params stay out of the log. */
export function changesBetween(old: Compared, next: Compared): string[] {
  const [before, after] = [old.settings, next.settings];
  const params = Object.keys({ ...before.params, ...after.params })
    .filter((name) => before.params[name] !== after.params[name])
    .map((name) => `the param ${JSON.stringify(name)}`);
  const flags = SETTINGS.filter(([, value]) => value(before) !== value(after)).map(([name, value, show = String]) => {
    const [from, to] = [value(before), value(after)].map((it) => (typeof it === 'number' ? show(it) : (it ?? 'none')));
    return `${name} from ${from} to ${to}`;
  });
  const code = old.codeDigest === next.codeDigest ? [] : ['the code'];
  // Only the environment of the command can change the graph alone.
  const [oldGraph, nextGraph] = [before, after].map(({ graph }) => JSON.parse(JSON.stringify(graph)));
  const graph = code.length + params.length > 0 || isDeepStrictEqual(oldGraph, nextGraph) ? [] : ['the graph'];
  return [...code, ...graph, ...params, ...flags];
}
