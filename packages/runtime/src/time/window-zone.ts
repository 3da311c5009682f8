import type { BuiltJob, TimeRule } from '@sangam/api';

/** Adds to a rule that only assumes UTC the zone of the job's calendar windows, if that is another. */
export function withWindowZone(
  rule: TimeRule,
  { nodes }: BuiltJob,
): TimeRule & { readonly windowZone?: string | undefined } {
  if (!rule.assumesUtc) return rule;
  const zones = nodes.flatMap(({ operation }) =>
    'windows' in operation && operation.windows.type === 'calendar' && operation.windows.time === 'event'
      ? operation.windows.timeZone
      : [],
  );
  return { ...rule, windowZone: zones.find((zone) => zone !== 'UTC') };
}
