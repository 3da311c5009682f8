import type { TlsSettings } from '@sangam/http';
import { fromSlotSchema, slotUsageSchema, type ToSlot } from '@sangam/protocol';
import type { StateBinding } from '@sangam/state';
import { z } from 'zod';

/** What a slot takes from its worker rather than from the job manager. */
export interface SlotSettings {
  readonly folder: string;
  readonly stateBinding: StateBinding;
  readonly network: {
    readonly host: string;
    readonly advertiseHost: string;
    readonly ports: { readonly first: number; readonly last: number } | undefined;
    readonly tls: TlsSettings | undefined;
    readonly silenceMs: number;
  };
}

/** The settings come first. They hold a TLS key, so they are not passed as arguments. */
export type ToProcess = ToSlot | { readonly type: 'settings'; readonly settings: SlotSettings };

/** A job's code, or a library in it, may use the same channel. What it sends lacks this envelope. */
export const envelopeSchema = z.object({
  sangam: z.looseObject({ type: z.string() }),
  /** The message holds only once this much of the slot's standard output has left the worker. */
  printedBytes: z.int().optional(),
});

export const fromProcessSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('heartbeat'), usage: slotUsageSchema.optional() }),
  fromSlotSchema,
]);

export type FromProcess = z.infer<typeof fromProcessSchema>;
