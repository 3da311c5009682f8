import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Client, credentials } from '@grpc/grpc-js';
import protobuf from 'protobufjs';

export function loadProtos(folder: string): protobuf.Root {
  const files = readdirSync(folder).flatMap((name) => (name.endsWith('.proto') ? [join(folder, name)] : []));
  const root = new protobuf.Root().loadSync(files, { keepCase: true });
  root.resolveAll();
  return root;
}

/** One of the job manager's methods, as the .proto files in a folder describe it. */
export function methodOf(protos: string, name: string) {
  const method = loadProtos(protos).lookupService('sangam.v1.JobManager').methods[name];
  const codec = (type: protobuf.Type) => ({
    encode: (message: object) => Buffer.from(type.encode(message).finish()),
    decode: (bytes: Buffer) => type.toObject(type.decode(bytes)),
  });
  const path = `/sangam.v1.JobManager/${name}`;
  return { path, request: codec(method.resolvedRequestType), reply: codec(method.resolvedResponseType) };
}

/** Calls a job manager as a client that was generated from those files would. */
export function callJobManager(address: string, protos: string, name: string, message: object) {
  const { path, request, reply } = methodOf(protos, name);
  const client = new Client(address, credentials.createInsecure());
  return new Promise<ReturnType<typeof reply.decode>>((resolve, reject) => {
    client.makeUnaryRequest(path, request.encode, reply.decode, message, (error, answer) =>
      error ? reject(error) : resolve(answer),
    );
  }).finally(() => client.close());
}
