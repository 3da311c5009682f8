import type { Client } from '@grpc/grpc-js';
import { metadataWith } from './channels.ts';
import type { Method } from './methods.ts';

export interface CallOptions {
  readonly token: string | undefined;
  readonly timeoutMs: number;
  readonly signal?: AbortSignal;
}

/** Rejects with gRPC's own error. */
export function callUnary<Request, Reply>(
  client: Client,
  { path, requestSerialize, responseDeserialize }: Method<Request, unknown, never, Reply>,
  request: NoInfer<Request>,
  { token, timeoutMs, signal }: CallOptions,
): Promise<Reply> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const cancel = (): void => call.cancel();
    const call = client.makeUnaryRequest(
      path,
      requestSerialize,
      responseDeserialize,
      request,
      metadataWith(token),
      { deadline: Date.now() + timeoutMs },
      (error, reply) => {
        signal?.removeEventListener('abort', cancel);
        if (reply === undefined) reject(error);
        else resolve(reply);
      },
    );
    signal?.addEventListener('abort', cancel);
  });
}
