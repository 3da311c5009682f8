import type { Link } from '@sangam/base';
import { graphSchema, planSchema } from '@sangam/plan';
import { attemptSchema, checkpointSchema, operatorStateSchema, subtaskStateSchema } from '@sangam/storage';
import { z } from 'zod';
import type { DataMessage } from './data-messages.ts';
import { failureSchema } from './failure.ts';
import { logEntrySchema } from './jobmanager-api.ts';
import { slotReportSchema } from './reports.ts';
import { sampleAnswerSchema, sampleRequestSchema } from './samples.ts';
import type { Assignment, SlotCommand, SlotEvent } from './slot-messages.ts';
import { slotUsageSchema } from './status.ts';

/** Raised whenever a job manager and a worker of different releases could misunderstand each other. */
export const PROTOCOL_VERSION = 2;

/** The codes of failures that are noticed from outside a slot's own work. */
export const SLOT_DIED = 'SANGAM_SLOT_DIED';
export const SLOT_HUNG = 'SANGAM_SLOT_HUNG';
export const SLOT_OUT_OF_MEMORY = 'SANGAM_OUT_OF_MEMORY';
export const WORKER_LOST = 'SANGAM_WORKER_LOST';
export const LINK_BROKEN = 'SANGAM_LINK_BROKEN';

const assignmentSchema: z.ZodType<Assignment> = z.object({
  jobId: z.string().regex(/^[\w-]+$/),
  attempt: attemptSchema,
  subtask: z.int().min(0),
  plan: planSchema,
  stateMemoryBytes: z.int().positive(),
  workingDirectory: z.string(),
});

const slotCommandSchema: z.ZodType<SlotCommand> = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('prepare'),
    restored: checkpointSchema.nullable(),
    fromSavepoint: z.boolean(),
    allowReplay: z.boolean(),
    allowDroppedState: z.boolean().optional(),
    lineage: z.string(),
  }),
  z.object({ type: z.literal('start'), checkpoint: checkpointSchema }),
  z.object({ type: z.literal('checkpoint'), id: z.int(), halt: z.boolean() }),
  z.object({ type: z.literal('commit'), id: z.int() }),
  z.object({ type: z.literal('drain') }),
]);

const slotEventSchema: z.ZodType<SlotEvent> = z.discriminatedUnion('type', [
  z.object({ type: z.literal('prepared'), operators: z.array(operatorStateSchema) }),
  z.object({ type: z.literal('running') }),
  z.object({
    type: z.literal('acknowledged'),
    id: z.int(),
    states: z.array(z.object({ id: z.string(), state: subtaskStateSchema })),
  }),
  z.object({ type: z.literal('committed'), id: z.int() }),
  z.object({ type: z.literal('finished') }),
  z.object({ type: z.literal('report'), report: slotReportSchema }),
  z.object({ type: z.literal('failed'), failure: failureSchema }),
]);

const deploymentSchema = z.object({
  assignment: assignmentSchema,
  graph: graphSchema,
  params: z.record(z.string(), z.string()),
  /** The location of the job's directory. */
  storage: z.string(),
  /** Names the job's bundle and source map in that directory. */
  code: z.string(),
  /** Drawn for each attempt. Its data links must present it. */
  secret: z.string(),
});

const dataAddressSchema = z.object({ host: z.string(), port: z.int(), tls: z.boolean() });

/** A slot's life goes: `deploy`, `listening`, `connect`, `linked`, commands and events, `release`, `released`. */
export const toSlotSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('deploy'), deployment: deploymentSchema }),
  /** By subtask. */
  z.object({ type: z.literal('connect'), addresses: z.array(dataAddressSchema.nullable()) }),
  z.object({ type: z.literal('command'), command: slotCommandSchema }),
  /** A sample ends by itself. `end-sample` only ends it sooner. */
  z.object({ type: z.literal('sample'), request: sampleRequestSchema }),
  z.object({ type: z.literal('end-sample'), id: z.int() }),
  /** An urgent release leaves the slot only a moment to close. */
  z.object({ type: z.literal('release'), urgent: z.boolean() }),
]);

export const fromSlotSchema = z.discriminatedUnion('type', [
  /** The address is null for a slot that has no peers. */
  z.object({ type: z.literal('listening'), address: dataAddressSchema.nullable() }),
  z.object({ type: z.literal('linked') }),
  z.object({ type: z.literal('event'), event: slotEventSchema }),
  z.object({ type: z.literal('log'), entry: logEntrySchema.omit({ sequence: true, at: true }) }),
  z.object({ type: z.literal('sampled'), answer: sampleAnswerSchema }),
  /** Sent by the worker, about once a second. */
  z.object({ type: z.literal('usage'), usage: slotUsageSchema }),
  /** Sent by the worker, once the process is gone and its output is written. */
  z.object({ type: z.literal('released') }),
]);

export const registrationSchema = z.object({
  protocolVersion: z.int(),
  id: z.string().min(1).max(300),
  host: z.string().max(300),
  slots: z.int().min(1).max(4096),
  /** Protocol 1 has neither of these. */
  version: z.string().max(100).nullish(),
  slotMemoryBytes: z.number().positive().nullish(),
});

export type Deployment = z.infer<typeof deploymentSchema>;
export type DataAddress = z.infer<typeof dataAddressSchema>;
export type ToSlot = z.infer<typeof toSlotSchema>;
export type FromSlot = z.infer<typeof fromSlotSchema>;
export type Registration = z.infer<typeof registrationSchema>;

/** `slot` names one subtask of one attempt. */
export type ToWorker =
  | { readonly type: 'registered' }
  | { readonly type: 'refused'; readonly reason: string }
  | { readonly type: 'slot'; readonly slot: string; readonly message: ToSlot };

export type FromWorker =
  | { readonly type: 'register'; readonly registration: Registration }
  /** The worker is shutting down: its jobs should take a checkpoint and move. */
  | { readonly type: 'leaving' }
  | { readonly type: 'slot'; readonly slot: string; readonly message: FromSlot };

/** A worker's end. When it breaks, both sides give up all the slots that were deployed over it. */
export type LinkToJobManager = Link<FromWorker, ToWorker>;
export type LinkToWorker = Link<ToWorker, FromWorker>;

/** Where a slot meets the other slots of its attempt. */
export interface DataEndpoint {
  readonly address: DataAddress;
  /** Resolves when a link to each peer is up: by subtask, with nothing for the slot's own. */
  connect(addresses: readonly (DataAddress | null)[]): Promise<(Link<DataMessage> | undefined)[]>;
  close(): void;
}
