import { checkChoice, checkName, checkOptions, invalidJob, isObject, wrongValue } from '../checks.ts';
import type { Source, SourceDescription } from '../connectors/description.ts';
import type { Expectation } from '../connectors/schema-fields.ts';
import type { Draft } from '../graph/draft.ts';
import { Flow } from '../graph/flow.ts';
import type { SourceOperation } from '../graph/nodes.ts';
import { READING_OPTIONS, SOURCE_OPTIONS, TIME_OPTIONS } from '../option-names.ts';
import { type TimeOptions, timeRuleOf } from '../time-options.ts';
import { lateStream } from './late.ts';
import { createStream, type Stream } from './stream.ts';

export interface SourceOptions<T> extends TimeOptions<T> {
  /** What a bad record does when nothing reads `badRecords()`: fail the job (the default), or be counted and skipped. */
  readonly onBadRecord?: 'fail' | 'skip' | undefined;
  /** Records a second over the whole source, for replays and demos. */
  readonly maxRate?: number | undefined;
}

/** A record that could not be decoded, failed its schema or had no readable time. */
export interface BadRecord {
  /** The record as it was read. */
  readonly raw: string;
  /** Where it was: a file and line, or a topic, partition and offset. */
  readonly position: string;
  readonly reason: string;
}

export interface SourceStream<out T> extends Stream<T> {
  /** When a job reads this stream, bad records go to it and the job carries on. It has no event time. */
  badRecords(): Stream<BadRecord>;
  /** With `repeatable`: the records that lay more than `outOfOrderness` behind, and were not passed on. */
  late(): Stream<T>;
}

function holdsDate({ type, fields = [], item, choices = [] }: Expectation): boolean {
  return type === 'date' || [...fields, ...choices, ...(item ? [item] : [])].some(holdsDate);
}

function timesOf<T>(
  connector: SourceDescription,
  options: TimeOptions<T>,
  owner: string,
): Pick<SourceOperation, 'time' | 'dateRule'> {
  const rule = timeRuleOf(options, connector.bounded, owner);
  if (rule.timestamp !== null) return { time: rule };
  const hasDates = [...(connector.fields ?? []), ...(connector.variants ?? [])].some(holdsDate);
  const isIdle = (name: (typeof TIME_OPTIONS)[number]): boolean =>
    READING_OPTIONS.some((reading) => reading === name) ? !hasDates : !connector.hasOwnTime;
  const idle = TIME_OPTIONS.find((name) => isIdle(name) && options[name] !== undefined);
  if (idle !== undefined) {
    throw invalidJob(
      `The option ${idle} of ${owner} does nothing without the option timestamp. ` +
        'Add timestamp: (record) => …, or move the option to assignTimestamps().',
    );
  }
  return connector.hasOwnTime ? { time: rule } : { time: null, dateRule: rule };
}

function checkRate(rate: unknown, what: string): number | null {
  if (rate === undefined || rate === Number.POSITIVE_INFINITY) return null;
  if (typeof rate === 'number' && rate > 0) return rate;
  throw wrongValue(what, 'a number of records a second above zero', rate);
}

export function addSource<T>(
  draft: Draft,
  name: string,
  connector: Source<T>,
  options: SourceOptions<T>,
): SourceStream<T> {
  const owner = `source "${checkName(name, "A source's name, the first argument of source(),")}"`;
  if (!isObject(connector) || typeof connector.bounded !== 'boolean') {
    throw wrongValue(`The connector of ${owner}`, 'a source such as fromFile(…) or fromKafka(…)', connector);
  }
  checkOptions(options, SOURCE_OPTIONS, owner);
  const operation: SourceOperation = {
    kind: 'source',
    connector,
    ...timesOf(connector, options, owner),
    onBadRecord: checkChoice(options.onBadRecord ?? 'fail', ['fail', 'skip'], `The option onBadRecord of ${owner}`),
    maxRate: checkRate(options.maxRate, `The option maxRate of ${owner}`),
  };
  const flow = Flow.of(draft, [draft.add(operation, [], { hasEventTime: operation.time !== null })]);
  flow.name(name);
  return {
    ...createStream<T>(flow),
    badRecords: () => createStream(flow.output('bad')),
    late: () => lateStream(flow, 'late-left', 'repeatable', options.repeatable),
  };
}
