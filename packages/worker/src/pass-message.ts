import { messageOf } from '@sangam/base';
import type { Failure, FromSlot } from '@sangam/protocol';
import { z } from 'zod';
import type { LineRelay } from './line-relay.ts';
import { envelopeSchema, fromProcessSchema } from './process-messages.ts';
import type { SlotListener } from './supervised-slot.ts';

/** Checks what a slot's process has sent, and hands it on. `output` relays that process's standard output. */
export function passMessage(received: unknown, listener: SlotListener, output: LineRelay | undefined): void {
  const { sangam: sent, printedBytes } = envelopeSchema.safeParse(received).data ?? {};
  if (sent === undefined) return;
  const { data, error } = fromProcessSchema.safeParse(sent);
  if (data === undefined) listener.message(invalidMessageFailure(sent, error));
  else if (data.type === 'heartbeat') listener.heartbeat(data.usage);
  else if (printedBytes === undefined) listener.message(data);
  else {
    void output?.delivered(printedBytes).then(
      () => listener.message(data),
      (cause) => {
        const message = `print() cannot write to standard output: ${messageOf(cause)}`;
        listener.message(failed({ retry: 'never', code: 'SANGAM_CONNECTOR', message, stack: null }));
      },
    );
  }
}

/** A report is only for people, but the job cannot go on without any other message. */
function invalidMessageFailure(sent: unknown, error: z.ZodError): FromSlot {
  const message = `A slot sent a message that is not valid: ${z.prettifyError(error)}`;
  const isReport = z.object({ event: z.object({ type: z.literal('report') }) }).safeParse(sent).success;
  if (isReport) return { type: 'log', entry: { level: 'warn', message, fields: {} } };
  return failed({ retry: 'few', code: 'SANGAM_INTERNAL', message, stack: null });
}

function failed(failure: Failure): FromSlot {
  return { type: 'event', event: { type: 'failed', failure } };
}
