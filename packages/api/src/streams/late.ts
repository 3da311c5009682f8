import { invalidJob } from '../checks.ts';
import { type Flow, type KeyedInputs, requireEventTime } from '../graph/flow.ts';
import { inTimeOrderOf } from '../process-functions.ts';
import { createStream, type Stream } from './stream.ts';

/** A stream whose maker sets late records aside. */
export interface StreamWithLate<out Out, out T> extends Stream<Out> {
  /** The records that came late, and were not passed on. */
  late(): Stream<T>;
}

/** The option `inTimeOrder` of a process function on these inputs, as it was given. */
export function checkTimeOrder(functions: object, inputs: KeyedInputs): boolean | undefined {
  const inTimeOrder = inTimeOrderOf(functions);
  if (inTimeOrder) requireEventTime(inputs, 'A process function with inTimeOrder');
  return inTimeOrder;
}

/**
 * The late records of a node that has them only with an option. `flag` is that option as it was given: `false` is
 * taken for a switch that is off for now, and leaves the stream empty.
 */
export function lateStream<T>(
  flow: Flow,
  output: 'late-left' | 'late-right',
  option: 'repeatable' | 'inTimeOrder',
  flag: boolean | undefined,
): Stream<T> {
  if (flag !== undefined) return createStream(flow.output(output));
  throw invalidJob(
    option === 'repeatable'
      ? 'This late stream would stay empty: without the option repeatable, it is each join or window that finds ' +
          'records late. Set repeatable: true, or read the late stream of that join or window.'
      : 'This late stream would stay empty: a process function takes late records like any other. Put ' +
          'inTimeOrder: true in its object, or compare ctx.timestamp with ctx.watermark.',
  );
}
