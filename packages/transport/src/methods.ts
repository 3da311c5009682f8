import type { MethodDefinition } from '@grpc/grpc-js';
import { sangam } from './generated/messages.js';

const { v1 } = sangam;

interface Codec<Plain, Decoded> {
  encode(message: Plain): { finish(): Uint8Array };
  decode(bytes: Uint8Array): Decoded;
}

/** A method whose messages are written from plain objects, and read with their defaults filled in. */
export interface Method<PlainRequest, Request, PlainResponse, Response>
  extends Pick<MethodDefinition<unknown, unknown>, 'path' | 'requestStream' | 'responseStream'> {
  requestSerialize(message: PlainRequest): Buffer;
  requestDeserialize(bytes: Buffer): Request;
  responseSerialize(message: PlainResponse): Buffer;
  responseDeserialize(bytes: Buffer): Response;
}

/** Shares the bytes. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

function method<PlainRequest, Request, PlainResponse, Response>(
  name: string,
  request: Codec<PlainRequest, Request>,
  response: Codec<PlainResponse, Response>,
  streams: 'neither' | 'response' | 'both' = 'neither',
): Method<PlainRequest, Request, PlainResponse, Response> {
  return {
    path: `/sangam.v1.${name}`,
    requestStream: streams === 'both',
    responseStream: streams !== 'neither',
    requestSerialize: (message) => asBuffer(request.encode(message).finish()),
    requestDeserialize: (bytes) => request.decode(bytes),
    responseSerialize: (message) => asBuffer(response.encode(message).finish()),
    responseDeserialize: (bytes) => response.decode(bytes),
  };
}

export const JOB_MANAGER = {
  submit: method('JobManager/Submit', v1.SubmitRequest, v1.JobReply),
  resume: method('JobManager/Resume', v1.SubmitRequest, v1.JobReply),
  resumeStored: method('JobManager/ResumeStored', v1.JobRequest, v1.JobReply),
  deployed: method('JobManager/Deployed', v1.JobRequest, v1.DeployedReply),
  deploy: method('JobManager/Deploy', v1.DeployRequest, v1.DeployReply),
  remove: method('JobManager/Remove', v1.JobRequest, v1.JobReply),
  list: method('JobManager/List', v1.Empty, v1.JobsReply),
  status: method('JobManager/Status', v1.JobRequest, v1.JobReply),
  wait: method('JobManager/Wait', v1.JobRequest, v1.JobReply),
  logs: method('JobManager/Logs', v1.LogsRequest, v1.LogsReply),
  why: method('JobManager/Why', v1.JobRequest, v1.WhyReply),
  peek: method('JobManager/Peek', v1.PeekRequest, v1.PeekReply),
  cancel: method('JobManager/Cancel', v1.JobRequest, v1.JobReply),
  savepoint: method('JobManager/Savepoint', v1.SavepointRequest, v1.LocationReply),
  stop: method('JobManager/Stop', v1.StopRequest, v1.LocationReply),
  rescale: method('JobManager/Rescale', v1.RescaleRequest, v1.JobReply),
  workers: method('JobManager/Workers', v1.Empty, v1.WorkersReply),
  role: method('JobManager/Role', v1.Empty, v1.RoleReply),
  join: method('JobManager/Join', v1.FromWorker, v1.ToWorker, 'both'),
};

export const EXCHANGE = {
  receive: method('Exchange/Receive', v1.ReceiveRequest, v1.Bundle, 'response'),
};
