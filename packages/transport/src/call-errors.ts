import { Metadata, type StatusObject, status } from '@grpc/grpc-js';
import { isSangamError, messageOf, SangamError } from '@sangam/base';
import { z } from 'zod';

const TRAILER = 'sangam-error-bin';
/** HTTP/2 peers limit the size of headers. */
const LONGEST_MESSAGE = 8000;

const trailerSchema = z.object({ code: z.string(), message: z.string() });

/** How a server ends a call that failed. */
export function statusOf(error: unknown): StatusObject {
  const code = isSangamError(error) ? error.code : 'SANGAM_REFUSED';
  const metadata = new Metadata();
  metadata.set(TRAILER, Buffer.from(JSON.stringify({ code, message: messageOf(error).slice(0, LONGEST_MESSAGE) })));
  return { code: status.FAILED_PRECONDITION, details: code, metadata };
}

/** What a failed call means to its client. `peer` is such as "the job manager at 127.0.0.1:6123". */
export function errorOf({ code, details, metadata }: StatusObject, peer: string): SangamError {
  const [trailer] = metadata.get(TRAILER);
  const sent = trailer && trailerSchema.safeParse(parseOrNull(trailer.toString())).data;
  if (sent) {
    const error = Object.assign(new Error(sent.message), { code: sent.code });
    return new SangamError(isSangamError(error) ? error.code : 'SANGAM_REFUSED', sent.message);
  }
  switch (code) {
    case status.UNAUTHENTICATED:
      return new SangamError(
        'SANGAM_REFUSED',
        `The token is missing or wrong for ${peer}. Set SANGAM_TOKEN to the value that it was started with.`,
      );
    case status.RESOURCE_EXHAUSTED:
      return new SangamError('SANGAM_LIMIT', `A message to or from ${peer} is too large: ${details}.`);
    case status.UNIMPLEMENTED:
      return new SangamError('SANGAM_REFUSED', `What answers as ${peer} is not Sangam, or is another release of it.`);
    default:
      return new SangamError(
        'SANGAM_UNAVAILABLE',
        `Cannot reach ${peer}: ${causeIn(details)}. Check that it runs at that address, and that both ends use TLS or neither.`,
      );
  }
}

export function isCallError(error: unknown, code?: status): error is StatusObject {
  const isStatus = error instanceof Error && 'metadata' in error && 'code' in error;
  return isStatus && (code === undefined || error.code === code);
}

/** Picks the words that matter out of gRPC's account of a failed connection. */
export function causeIn(details: string): string {
  const cause = details
    .replace(/^.*Last error: (Error: )?/s, '')
    .replace(/\.? ?Resolution note:.*$/s, '')
    .replace(/ \(\d{4}-\d\d-\d\dT[^)]*\)/, '');
  return cause.trim() || 'the connection was closed';
}

function parseOrNull(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}
