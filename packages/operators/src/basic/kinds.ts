// The kinds that keep no records. The runtime chains them into tasks, and a connector saves the state of a source or sink.
import type { OperationOf, TimeRule } from '@sangam/api';
import { formatSetting } from '@sangam/base';
import { z } from 'zod';
import type { Kind, Signature } from '../core/kind.ts';

const MAX_LABEL_LENGTH = 2000;

const connectorFields = { system: z.string().min(1).max(500), label: z.string().max(MAX_LABEL_LENGTH) };

const timeSchema = z.object({
  /** Null for unsorted input. */
  outOfOrdernessMs: z.number().nullable(),
  idleAfterMs: z.number().nullable(),
  followClock: z.boolean(),
  unit: z.enum(['s', 'ms', 'us', 'ns']),
  /** Absent unless it is set, as in the graphs of the first release. */
  repeatable: z.literal(true).optional(),
});

type TimeSettings = z.infer<typeof timeSchema>;

const sourceSchema = z.object({
  kind: z.literal('source'),
  ...connectorFields,
  bounded: z.boolean(),
  time: timeSchema.nullable(),
});

export const source: Kind<OperationOf<'source'>, z.infer<typeof sourceSchema>> = {
  schema: sourceSchema,
  describe: ({ kind, connector: { system, label, bounded }, time }) => ({
    kind,
    system,
    label: fitLabel(label),
    bounded,
    time: time && describeTime(time),
  }),
  label: ({ label, bounded, time }) => `source: ${label}, ${bounded ? 'bounded' : 'unbounded'}, ${timeLabel(time)}`,
  signature: connectorSignature,
  mayDrop: false,
};

const sinkSchema = z.object({
  kind: z.literal('sink'),
  ...connectorFields,
  delivery: z.enum(['exactly-once', 'at-least-once']),
});

export const sink: Kind<OperationOf<'sink'>, z.infer<typeof sinkSchema>> = {
  schema: sinkSchema,
  describe: ({ kind, connector: { system, label, delivery } }) => ({ kind, system, label: fitLabel(label), delivery }),
  label: ({ label, delivery }) => `sink: ${label}, ${delivery}`,
  signature: connectorSignature,
  mayDrop: false,
};

const assignSchema = z.object({ kind: z.literal('assign-timestamps'), time: timeSchema });

export const assignTimestamps: Kind<OperationOf<'assign-timestamps'>, z.infer<typeof assignSchema>> = {
  schema: assignSchema,
  describe: ({ kind, time }) => ({ kind, time: describeTime(time) }),
  label: ({ time }) => `assign timestamps: ${timeLabel(time)}`,
  signature: null,
  mayDrop: false,
};

/** A kind that is nothing but a user's function. */
export function functionKind<Name extends string>(
  kind: Name,
  { mayDrop }: { mayDrop: boolean },
): Kind<{ kind: Name }, { kind: Name }> {
  return {
    schema: z.object({ kind: z.literal(kind) }),
    describe: () => ({ kind }),
    label: () => kind.replace('-', ' '),
    signature: null,
    mayDrop,
  };
}

function connectorSignature({ kind, system }: { kind: string; system: string }): Signature {
  return { data: { kind, system }, text: `${system} ${kind}` };
}

/** A label is only shown, so a long one, such as a list of many topics, is no reason to refuse the job. */
function fitLabel(label: string): string {
  return label.length > MAX_LABEL_LENGTH ? `${label.slice(0, MAX_LABEL_LENGTH - 1)}…` : label;
}

function describeTime({ outOfOrdernessMs, idleAfterMs, followClock, unit, repeatable }: TimeRule): TimeSettings {
  return { outOfOrdernessMs, idleAfterMs, followClock, unit, ...(repeatable && { repeatable }) };
}

function timeLabel(time: TimeSettings | null): string {
  if (time === null) return 'no event time';
  const order =
    time.outOfOrdernessMs === null ? 'unsorted' : `up to ${formatSetting(time.outOfOrdernessMs)} out of order`;
  const idle = time.idleAfterMs === null ? '' : `, idle after ${formatSetting(time.idleAfterMs)}`;
  return `${order}${idle}${time.followClock ? ', follows the clock' : ''}${time.repeatable ? ', repeatable' : ''}`;
}
