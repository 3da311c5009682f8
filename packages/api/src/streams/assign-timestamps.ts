import { checkChoice, checkFunction, checkOptions, invalidJob } from '../checks.ts';
import { isBounded } from '../graph/draft.ts';
import type { Flow } from '../graph/flow.ts';
import { TIME_OPTIONS } from '../option-names.ts';
import { type ProtobufTimestamp, type Timestamp, timeRuleOf } from '../time-options.ts';
import { lateStream, type StreamWithLate } from './late.ts';
import type { SourceOptions } from './source.ts';
import { createStream } from './stream.ts';

export type AssignOptions<T> = Omit<SourceOptions<T>, 'maxRate'> & {
  readonly timestamp: (record: T) => Timestamp | ProtobufTimestamp;
};

const CALL = 'assignTimestamps()';

export function assignTimestamps<T>(flow: Flow, options: AssignOptions<T>): StreamWithLate<T, T> {
  checkOptions(options, [...TIME_OPTIONS, 'onBadRecord'], CALL);
  const onBadRecord = checkChoice(options.onBadRecord ?? 'fail', ['fail', 'skip'], `The option onBadRecord of ${CALL}`);
  checkFunction(options.timestamp, `The option timestamp of ${CALL}`);
  const timed = flow.addToEach((node) => {
    const time = timeRuleOf(options, isBounded(node), CALL);
    if (time.repeatable && !node.keepsSplits) {
      throw invalidJob(
        `The option repeatable of ${CALL} goes by the order of each partition or file, which is lost in a join, a ` +
          'window, a keyed or connected process() and a process() on a union. Set the time before that operator, ' +
          'or drop repeatable.',
      );
    }
    return { kind: 'assign-timestamps', time, onBadRecord };
  });
  return { ...createStream<T>(timed), late: () => lateStream(timed, 'late-left', 'repeatable', options.repeatable) };
}
