import { counted, durationLiteral, formatCount, formatDuration, maxOf, roundOutDuration } from '@sangam/base';
import type { OperatorFigures } from '../figures.ts';
import type { Observation, Rule } from '../rule.ts';
import { inputAt, inputName, isConsumed, timeOptionsOf, timeSettersOf } from '../topology.ts';
import { allNamed, named, sentences } from '../wording.ts';

/** Where records were found late: on one input of an operator, or by `repeatable` where their time is set. */
interface Place {
  readonly side: number;
  /** Completes "of the 100 records". */
  readonly where: string;
  readonly setters: readonly OperatorFigures[];
  readonly late: number;
  readonly records: number;
  /** Null where it follows from the disorder. */
  readonly maxLatenessMs: number | null;
}

export const lateRecords: Rule = {
  code: 'late-records',
  *check({ operators }) {
    for (const operator of operators) {
      for (const place of placesOf(operators, operator)) {
        if (place.late > 0) yield observe(operators, operator, place);
      }
    }
  },
};

function placesOf(operators: readonly OperatorFigures[], operator: OperatorFigures): Place[] {
  const { node, inputs, lateRecords: late, recordsIn: records } = operator;
  if (timeOptionsOf(node)) return [{ side: 0, where: '', setters: [operator], late, records, maxLatenessMs: null }];
  return inputs.map((input, side) => ({
    ...input,
    side,
    where: ` on ${inputName(operators, node, side)}`,
    setters: timeSettersOf(operators, inputAt(node, side)),
  }));
}

function observe(operators: readonly OperatorFigures[], { node }: OperatorFigures, place: Place): Observation {
  const { side, where, setters, late, records } = place;
  const options = setters.flatMap((setter) => timeOptionsOf(setter.node) ?? []);
  const allowedMs = Math.max(0, ...options.map(({ outOfOrdernessMs }) => outOfOrdernessMs ?? 0));
  // Lateness alone is too low a measure: it shrinks whenever another input happens to hold the watermark back.
  const disorderMs = maxOf(setters, ({ subtasks }) => maxOf(subtasks, ({ time }) => time?.maxDisorderMs ?? 0));
  const latenessMs = place.maxLatenessMs ?? disorderMs - allowedMs;
  const neededMs = roundOutDuration(Math.max(disorderMs, allowedMs + latenessMs));
  const wasIdle = disorderMs <= allowedMs && options.some(({ idleAfterMs }) => idleAfterMs !== null);
  const hasTwoSides = node.inputs.filter(({ partitioning }) => partitioning !== 'broadcast').length === 2;
  const stream = !hasTwoSides ? 'late()' : side === 0 ? 'lateLeft()' : 'lateRight()';
  const isKept = isConsumed(operators, node, side === 0 ? 'late-left' : 'late-right');
  return {
    node,
    side,
    level: 'warning',
    cause:
      `In ${named(node)}, ${formatCount(late)} of the ${counted(records, 'record')}${where} came late, by up to ` +
      `${formatDuration(latenessMs)}, and ${isKept ? `went to ${stream}` : `${late === 1 ? 'was' : 'were'} left out`}.`,
    cure: sentences(
      `outOfOrderness: ${durationLiteral(neededMs)} on ${allNamed(setters)} would have kept ` +
        `${late === 1 ? 'it' : 'them all'}; it is ${durationLiteral(allowedMs)} now.`,
      wasIdle && 'Each split was in order, so time probably moved on while one was idle: raise idleAfter first.',
      !isKept && `To see late records, send ${stream} to a sink.`,
    ),
  };
}
