// Answers for the proxy to give in a service's place, written with kafkajs's encoder and so apart from Sangam's own.
import Decoder from 'kafkajs/src/protocol/decoder.js';
import Encoder from 'kafkajs/src/protocol/encoder.js';
import { API } from './proxy.ts';

/** Lowest and highest version by API key. */
type Versions = Record<number, [number, number]>;

const COMMON: Versions = {
  0: [3, 7],
  8: [0, 8],
  9: [0, 8],
  10: [0, 4],
  17: [0, 1],
  18: [0, 3],
  22: [0, 1],
  36: [0, 1],
};
const TRANSACTIONS: Versions = { 24: [0, 1], 26: [0, 1] };

/** After public reports of each service's versions, at their lowest. */
export const SERVICES = {
  Redpanda: { ...COMMON, ...TRANSACTIONS, 1: [4, 11], 2: [0, 4], 3: [0, 7], 19: [0, 6], 23: [0, 4], 32: [0, 4] },
  'Event Hubs': {
    ...COMMON,
    ...TRANSACTIONS,
    0: [3, 5],
    1: [4, 6],
    2: [0, 2],
    3: [0, 5],
    8: [0, 3],
    9: [0, 3],
    10: [0, 1],
    19: [0, 2],
    22: [0, 0],
  },
} satisfies Record<string, Versions>;

/** A request's fields after its header. */
export function bodyOf(request: Buffer) {
  const input = new Decoder(request.subarray(12));
  return Object.assign(input, { clientId: input.readString(), version: request.readInt16BE(6) });
}

/** A judge that offers these versions, and hangs up on any other, as a broker does. */
export function offering(versions: Versions) {
  const ranges = Object.entries(versions).map(([key, [min, max]]) =>
    new Encoder().writeInt16(Number(key)).writeInt16(min).writeInt16(max),
  );
  return (api: number, request: Buffer) => {
    if (api === API.apiVersions) return new Encoder().writeInt16(0).writeArray(ranges).buffer;
    const [min, max] = versions[api] ?? [0, -1];
    const { version } = bodyOf(request);
    return version < min || version > max ? 'drop' : undefined;
  };
}

export function newTopicOf(request: Buffer) {
  const input = bodyOf(request);
  input.readInt32();
  const [topic, partitions, replicas] = [input.readString(), input.readInt32(), input.readInt16()];
  input.readInt32();
  return {
    topic,
    partitions,
    replicas,
    config: Object.fromEntries(input.readArray(() => [input.readString(), input.readString()])),
  };
}

export const creationRefused = (topic: string, code: number, message: string): Buffer =>
  new Encoder().writeInt32(0).writeInt32(1).writeString(topic).writeInt16(code).writeString(message).buffer;

/** For Produce version 7, to partition 0. */
export const writeRefused = (topic: string, code: number): Buffer =>
  Buffer.concat([
    new Encoder().writeInt32(1).writeString(topic).writeInt32(1).writeInt32(0).writeInt16(code).buffer,
    Buffer.alloc(28),
  ]);

export const commitRefused = (code: number): Buffer => new Encoder().writeInt32(0).writeInt16(code).buffer;

export const mechanismsOffered = (...names: string[]): Buffer => new Encoder().writeInt16(0).writeArray(names).buffer;

export const signedIn = (code: number, message: string | null): Buffer =>
  new Encoder().writeInt16(code).writeString(message).writeInt32(0).writeInt64(0).buffer;
