import { type Duration, parseNonNegativeDuration, parsePositiveDuration } from '@sangam/base';
import { invalidJob, isObject, wrongValue } from '../checks.ts';
import type { AggregateField } from '../graph/aggregate.ts';
import { addKeyed, type Flow, type KeyedInputs, requireEventTime } from '../graph/flow.ts';
import type { Apply, WindowOperation } from '../graph/nodes.ts';
import type { WindowAssigner } from '../windows.ts';

/** A window operator that lacks only its function. Joins, coGroup and one-input windows share it. */
export interface Windowing {
  withLateness(lateness: Duration): Windowing;
  skippingOversized(): Windowing;
  emittingEvery(pace: Duration): Windowing;
  add(apply: Apply): Flow;
  aggregate(fields: readonly AggregateField[], label: 'aggregate' | 'window-reduce'): Flow;
}

interface Options {
  readonly latenessMs: number;
  readonly skipsOversized: boolean;
  readonly emitEveryMs: number | null;
}

export function createWindowing(
  inputs: KeyedInputs,
  shape: WindowOperation['shape'],
  assigner: WindowAssigner<never>,
): Windowing {
  if (!isObject(assigner) || !isObject(assigner.windows)) {
    throw wrongValue('The argument of window()', 'tumbling(…), sliding(…) or session(…)', assigner);
  }
  const { windows } = assigner;
  const isEventTime = windows.time === 'event';
  if (isEventTime) requireEventTime(inputs, "A window without { time: 'processing' }");
  const label = shape === 'single' ? 'window' : shape === 'coGroup' ? 'co-group' : 'window-join';

  const having = (options: Options): Windowing => {
    const { latenessMs, skipsOversized, emitEveryMs } = options;
    if (latenessMs > 0 && !isEventTime) {
      throw invalidJob('No record is ever late for a processing-time window. Remove allowedLateness().');
    }
    if (emitEveryMs !== null && windows.type === 'session') {
      throw invalidJob(
        'emitEvery() cannot go with sessions: an open session may yet merge with another, and no later row would ' +
          'replace its early one. Remove it, or use tumbling or sliding windows.',
      );
    }
    const refuseEarlyRows = (): void => {
      if (emitEveryMs !== null)
        throw invalidJob('Only aggregate() marks early rows, so only it can follow emitEvery().');
    };
    return {
      withLateness: (lateness) =>
        having({ ...options, latenessMs: parseNonNegativeDuration(lateness, 'The argument of allowedLateness()') }),
      skippingOversized: () => having({ ...options, skipsOversized: true }),
      emittingEvery: (pace) =>
        having({ ...options, emitEveryMs: parsePositiveDuration(pace, 'The argument of emitEvery()') }),
      add(apply) {
        refuseEarlyRows();
        return addKeyed(
          { kind: 'window', shape, windows, latenessMs, skipsOversized, apply },
          inputs,
          isEventTime,
          label,
        );
      },
      aggregate(fields, label) {
        if (label !== 'aggregate') refuseEarlyRows();
        if (skipsOversized) {
          throw invalidJob('aggregate() and reduce() keep no records, so they skip none. Remove skipOversizedKeys().');
        }
        return addKeyed({ kind: 'aggregate', windows, latenessMs, emitEveryMs, fields }, inputs, isEventTime, label);
      },
    };
  };
  return having({ latenessMs: 0, skipsOversized: false, emitEveryMs: null });
}
