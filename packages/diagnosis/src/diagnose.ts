import type { Finding } from '@sangam/protocol';
import type { Evidence, Observation, Rule } from './rule.ts';
import { allDropped } from './rules/all-dropped.ts';
import { awaitingCheckpoint } from './rules/awaiting-checkpoint.ts';
import { backpressure } from './rules/backpressure.ts';
import { badRecords } from './rules/bad-records.ts';
import { failingCalls, slowCalls } from './rules/calls.ts';
import { checkpointStuck } from './rules/checkpoint-stuck.ts';
import { deletesSkipped } from './rules/deletes-skipped.ts';
import { emptyInput } from './rules/empty-input.ts';
import { futureTimes } from './rules/future-times.ts';
import { inputsSilent } from './rules/inputs-silent.ts';
import { jobFailed } from './rules/job-failed.ts';
import { keyTypes } from './rules/key-types.ts';
import { keysDisjoint } from './rules/keys-disjoint.ts';
import { largeKey, oversizedSkipped } from './rules/large-key.ts';
import { lateRecords } from './rules/late-records.ts';
import { liveTwin } from './rules/live-twin.ts';
import { loadingFirst } from './rules/loading-first.ts';
import { noRecords } from './rules/no-records.ts';
import { notDue } from './rules/not-due.ts';
import { nullKeys } from './rules/null-keys.ts';
import { outsideBounds } from './rules/outside-bounds.ts';
import { pairTime } from './rules/pair-time.ts';
import { poorMatchRate } from './rules/poor-match-rate.ts';
import { progress } from './rules/progress.ts';
import { quota } from './rules/quota.ts';
import { restarts } from './rules/restarts.ts';
import { timeUnit } from './rules/time-unit.ts';
import { tooFewSlots } from './rules/too-few-slots.ts';
import { unsortedInput } from './rules/unsorted-input.ts';
import { watermarkHeld } from './rules/watermark-held.ts';
import { upstream } from './topology.ts';

/** In the order in which a user should deal with them. */
export const RULES: readonly Rule[] = [
  jobFailed,
  tooFewSlots,
  restarts,
  liveTwin,
  failingCalls,
  slowCalls,
  badRecords,
  deletesSkipped,
  oversizedSkipped,
  largeKey,
  timeUnit,
  futureTimes,
  keyTypes,
  nullKeys,
  keysDisjoint,
  outsideBounds,
  poorMatchRate,
  loadingFirst,
  watermarkHeld,
  inputsSilent,
  emptyInput,
  lateRecords,
  pairTime,
  quota,
  backpressure,
  checkpointStuck,
  noRecords,
  allDropped,
  unsortedInput,
  notDue,
  awaitingCheckpoint,
  progress,
];

export interface Diagnosis {
  /** Stays the same while the finding's figures change. */
  readonly identity: string;
  readonly finding: Finding;
}

type Found = Observation & { readonly rule: Rule };

/** Warnings first, then notes. */
export function diagnose(evidence: Evidence): Diagnosis[] {
  const { job, operators } = evidence;
  const all = RULES.filter((rule) => !rule.whileRunning || job.state === 'running').flatMap((rule) =>
    Array.from(rule.check(evidence), (observation): Found => ({ ...observation, rule })),
  );
  const explains = (cause: Found, effect: Found): boolean => {
    if (!cause.rule.explains?.includes(effect.rule.code)) return false;
    if (cause.level === 'note' && effect.level === 'warning') return false;
    if (!cause.node || cause.node === effect.node) return true;
    return upstream(operators, effect.node?.inputs ?? []).some(({ node }) => node === cause.node);
  };
  return all
    .filter((effect) => !all.some((cause) => explains(cause, effect)))
    .sort((a, b) => Number(a.level === 'note') - Number(b.level === 'note'))
    .map(({ rule: { code }, node, side, level, cause, cure }) => ({
      identity: [code, node?.index, side].join(),
      finding: { code, level, operator: node?.id ?? null, cause, cure },
    }));
}
