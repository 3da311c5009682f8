import { formatDuration, formatTime } from '@sangam/base';
import type { GraphNode } from '@sangam/plan';
import type { OperatorRow, SubtaskRow } from '../src/operator-views.ts';

const END_OF_TIME = Number.MAX_SAFE_INTEGER;
const NOTABLE_SKEW = 1.5;

const short = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });

export const compact = (value: number): string => short.format(Math.round(value * 100) / 100);
export const perSecond = (value: number): string => `${compact(value)}/s`;

export function since(time: number, now: number): string {
  return formatDuration(Math.max(0, Math.round((now - time) / 1000) * 1000));
}

export const ago = (time: number, now: number): string => `${since(time, now)} ago`;

/** In UTC, like every time that Sangam shows. */
export function dateTime(time: number): string {
  return formatTime(time, 'out of range').replace(/T([\d:]+).*/, ' $1');
}

export const timeOfDay = (time: number): string => dateTime(time).slice(-8);

/** Null before the first watermark and after the last. */
export function finiteWatermark(time: number | null | undefined): number | null {
  return time === END_OF_TIME ? null : (time ?? null);
}

export function watermark(time: number | null): string {
  if (time === null) return 'none yet';
  return time === END_OF_TIME ? 'ended' : dateTime(time);
}

export const multiple = (factor: number): string => `${factor.toFixed(1)}×`;

/** Only where keys decide it. A source with fewer splits than subtasks is uneven by nature, as is all that is chained to it. */
export function isSkewed({ node, skew }: OperatorRow): boolean {
  return node.inputs[0]?.partitioning === 'hash' && (skew ?? 1) >= NOTABLE_SKEW;
}

/** What goes into an operator or a subtask and what comes out, as far as it has each. */
export function flowsOf({ operation }: GraphNode, figures: OperatorRow | SubtaskRow) {
  const into = { name: 'in', total: figures.recordsIn, rate: figures.inPerSecond };
  const out = { name: 'out', total: figures.recordsOut, rate: figures.outPerSecond };
  return operation.kind === 'source' ? [out] : operation.kind === 'sink' ? [into] : [into, out];
}
