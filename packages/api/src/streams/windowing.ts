import { type Duration, parseNonNegativeDuration } from '@sangam/base';
import { invalidJob, isObject, wrongValue } from '../checks.ts';
import { addKeyed, type Flow, type KeyedInputs, requireEventTime } from '../graph/flow.ts';
import type { Apply, WindowOperation } from '../graph/nodes.ts';
import type { WindowAssigner } from '../windows.ts';

/** A window operator that lacks only its function. Joins, coGroup and one-input windows share it. */
export interface Windowing {
  withLateness(lateness: Duration): Windowing;
  skippingOversized(): Windowing;
  add(apply: Apply): Flow;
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

  const allowing = (latenessMs: number, skipsOversized: boolean): Windowing => {
    if (latenessMs > 0 && !isEventTime) {
      throw invalidJob('No record is ever late for a processing-time window. Remove allowedLateness().');
    }
    return {
      withLateness: (lateness) =>
        allowing(parseNonNegativeDuration(lateness, 'The argument of allowedLateness()'), skipsOversized),
      skippingOversized: () => allowing(latenessMs, true),
      add: (apply) =>
        addKeyed({ kind: 'window', shape, windows, latenessMs, skipsOversized, apply }, inputs, isEventTime, label),
    };
  };
  return allowing(0, false);
}
