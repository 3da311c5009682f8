import { z } from 'zod';

const side = z.enum(['left', 'right']);
const kind = z.enum(['inner', 'left', 'right', 'full']);

const windowSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('tumbling'), size: z.int(), offset: z.int().optional() }),
  z.object({ type: z.literal('sliding'), size: z.int(), slide: z.int(), offset: z.int().optional() }),
  z.object({ type: z.literal('session'), gap: z.int() }),
  /** Each record has a gap of its own, from 1 to `gap`. */
  z.object({ type: z.literal('dynamicSession'), gap: z.int() }),
  z.object({ type: z.literal('processingTumbling'), size: z.int() }),
]);

/** The operator under test. All times are milliseconds. */
const specSchema = z.discriminatedUnion('op', [
  z.object({ op: z.literal('join'), kind, window: windowSchema, lateness: z.int().optional() }),
  z.object({ op: z.literal('coGroup'), window: windowSchema, lateness: z.int().optional() }),
  z.object({
    op: z.literal('interval'),
    kind,
    lower: z.int(),
    upper: z.int(),
    lowerExclusive: z.boolean().optional(),
    upperExclusive: z.boolean().optional(),
    /** Counts the join's results in tumbling windows of this size. */
    thenCountPer: z.int().optional(),
  }),
  /** These two are Flink SQL's. */
  z.object({ op: z.literal('sqlInterval'), kind, lower: z.int(), upper: z.int() }),
  z.object({ op: z.literal('asOf'), kind: z.enum(['inner', 'left']), within: z.int().optional() }),
  z.object({
    op: z.literal('coProcess'),
    /** A record sets a timer this long after its own time. */
    leftDelay: z.int(),
    rightDelay: z.int(),
    /** A record cancels the other side's latest timer. */
    cancel: z.boolean().optional(),
    /** A timer that finds records sets another this much later. */
    again: z.int().optional(),
    processingDelay: z.int().optional(),
  }),
  z.object({ op: z.literal('reconcile'), wait: z.int() }),
  z.object({ op: z.literal('broadcast') }),
  /** These four take the union of both inputs. */
  z.object({ op: z.literal('aggregate'), window: windowSchema, lateness: z.int().optional() }),
  z.object({ op: z.literal('windowReduce'), window: windowSchema, lateness: z.int().optional() }),
  z.object({ op: z.literal('runningReduce') }),
  z.object({ op: z.literal('sqlAggregate'), window: windowSchema }),
]);

const stepSchema = z.union([
  /** Side, key, time and id of a record. */
  z.tuple([side, z.string().nullable(), z.int(), z.string()]),
  z.tuple([z.literal('watermark'), z.enum(['left', 'right', 'both']), z.int()]),
  /** Moves processing time on by this much. */
  z.tuple([z.literal('clock'), z.int()]),
  z.tuple([z.literal('restart')]),
]);

/** Both inputs end after the last step. */
export const scriptSchema = z.object({
  name: z.string(),
  spec: specSchema,
  steps: z.array(stepSchema),
  /** With it, each engine generates the watermarks, and the steps have none. */
  outOfOrderness: z.int().optional(),
  /** Sangam's, at the start and after each restart in turn. */
  parallelism: z.array(z.int()).optional(),
});

/** The last cell is the timestamp: a number, `'Infinity'`, `'-Infinity'`, or null where there is none. */
const rowSchema = z.array(z.json());

/** What an engine did at each step, and lastly at the end of input. It stops short after a failure. */
export const answerSchema = z.array(
  z.object({
    rows: z.array(rowSchema),
    /** Side, id and time of what came out on a late stream. */
    late: z.array(rowSchema),
    /** Late records that only a metric tells of. */
    dropped: z.int().default(0),
    failure: z.string().optional(),
  }),
);

export type Side = z.infer<typeof side>;
export type Window = z.infer<typeof windowSchema>;
export type Spec = z.infer<typeof specSchema>;
export type SpecOf<Op extends Spec['op']> = Extract<Spec, { op: Op }>;
export type Step = z.infer<typeof stepSchema>;
export type Script = z.infer<typeof scriptSchema>;
export type Row = z.infer<typeof rowSchema>;
export type Answer = z.infer<typeof answerSchema>;

export function sidesOf(sides: Side | 'both'): Side[] {
  return sides === 'both' ? ['left', 'right'] : [sides];
}

/** Each input's watermark after each step, and lastly after the end. */
export function watermarksAfter(steps: readonly Step[]): Record<Side, number>[] {
  const current = { left: -Infinity, right: -Infinity };
  const watermarks = steps.map((step) => {
    if (step[0] === 'watermark') for (const name of sidesOf(step[1])) current[name] = Math.max(current[name], step[2]);
    return { ...current };
  });
  return [...watermarks, { left: Infinity, right: Infinity }];
}

export function timeCell(time: number): number | string | null {
  if (Number.isNaN(time)) return null;
  return Number.isFinite(time) ? time : String(time);
}
