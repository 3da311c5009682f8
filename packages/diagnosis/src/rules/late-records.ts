import { counted, durationLiteral, formatCount, formatDuration, maxOf, roundOutDuration } from '@sangam/base';
import type { Rule } from '../rule.ts';
import { inputAt, inputName, isConsumed, timeOptionsOf, timeSettersOf } from '../topology.ts';
import { allNamed, named, sentences } from '../wording.ts';

export const lateRecords: Rule = {
  code: 'late-records',
  *check({ operators }) {
    for (const { node, inputs } of operators) {
      for (const [side, { late, records, maxLatenessMs }] of inputs.entries()) {
        if (late === 0) continue;
        const setters = timeSettersOf(operators, inputAt(node, side));
        const options = setters.flatMap((setter) => timeOptionsOf(setter.node) ?? []);
        const allowedMs = Math.max(0, ...options.map(({ outOfOrdernessMs }) => outOfOrdernessMs ?? 0));
        // Lateness alone is too low a measure: it shrinks whenever another input happens to hold the watermark back.
        const disorderMs = maxOf(setters, ({ subtasks }) => maxOf(subtasks, ({ time }) => time?.maxDisorderMs ?? 0));
        const neededMs = roundOutDuration(Math.max(disorderMs, allowedMs + maxLatenessMs));
        const wasIdle = disorderMs <= allowedMs && options.some(({ idleAfterMs }) => idleAfterMs !== null);
        const stream = inputs.length === 1 ? 'late()' : side === 0 ? 'lateLeft()' : 'lateRight()';
        const isKept = isConsumed(operators, node, side === 0 ? 'late-left' : 'late-right');
        yield {
          node,
          side,
          level: 'warning',
          cause:
            `In ${named(node)}, ${formatCount(late)} of the ${counted(records, 'record')} on ` +
            `${inputName(operators, node, side)} came late, by up to ${formatDuration(maxLatenessMs)}, and ` +
            `${isKept ? `went to ${stream}` : `${late === 1 ? 'was' : 'were'} left out`}.`,
          cure: sentences(
            `outOfOrderness: ${durationLiteral(neededMs)} on ${allNamed(setters)} would have kept ` +
              `${late === 1 ? 'it' : 'them all'}; it is ${durationLiteral(allowedMs)} now.`,
            wasIdle && 'Each split was in order, so time probably moved on while one was idle: raise idleAfter first.',
            !isKept && `To see late records, send ${stream} to a sink.`,
          ),
        };
      }
    }
  },
};
