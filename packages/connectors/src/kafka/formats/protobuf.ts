import type { ProtobufFormat } from '@sangam/api';
import { describeValue, messageOf, SangamError } from '@sangam/base';
import protobuf, { type Field, type Type } from 'protobufjs';
import { MAX_NESTING } from '../../formats/limits.ts';
import { VarintReader } from '../records/varint.ts';
import type { Decoder, Encoder } from './codec.ts';
import { FRAME_BYTES, schemaIdOf } from './framing.ts';

/** Proto3 does not send a field that has its default, so defaults are filled in. */
const AS_PLAIN_DATA = { longs: BigInt, enums: String, defaults: true, arrays: true, objects: true };

function loadType({ proto, type }: ProtobufFormat): Type {
  try {
    if (typeof proto !== 'string') return protobuf.Root.fromJSON(proto).resolveAll().root.lookupType(type);
    const { root, imports = [] } = protobuf.parse(proto);
    for (const file of imports) {
      const wellKnown = protobuf.common.get(file)?.nested;
      if (wellKnown === undefined) throw new Error(`it imports ${file}. Load both with protobufjs, and pass the type`);
      root.addJSON(wellKnown);
    }
    root.resolveAll();
    return root.lookupType(type);
  } catch (error) {
    throw new SangamError('SANGAM_INVALID_JOB', `protobufFormat cannot load the type ${type}: ${messageOf(error)}.`);
  }
}

export function protobufDecoder(format: ProtobufFormat): Decoder {
  const type = loadType(format);
  return {
    isText: false,
    decode(bytes, start, end) {
      try {
        return tidy(type.toObject(type.decode(unframed(bytes.subarray(start, end))), AS_PLAIN_DATA), MAX_NESTING);
      } catch (error) {
        throw new Error(`it is not a valid ${type.name} in Protobuf (${messageOf(error)})`);
      }
    },
  };
}

/** No Protobuf message starts with a zero byte, so Confluent's framing can be told and skipped. */
function unframed(message: Buffer): Buffer {
  if (schemaIdOf(message) === undefined) return message;
  const reader = new VarintReader(message, FRAME_BYTES);
  // The path to the message's type within its file.
  for (let left = reader.varint(); left > 0; left--) reader.varint();
  return message.subarray(reader.at);
}

/** Gives integers as JSON does: a bigint only beyond 2^53. Bytes are copied out of the fetched buffer. */
function tidy(value: unknown, levelsLeft: number): unknown {
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Uint8Array) return new Uint8Array(value);
  if (levelsLeft === 0) throw new Error(`it is nested deeper than the limit of ${MAX_NESTING} levels`);
  for (const [name, field] of Object.entries(value)) Reflect.set(value, name, tidy(field, levelsLeft - 1));
  return value;
}

export function protobufEncoder(format: ProtobufFormat): Encoder {
  const type = loadType(format);
  return (record) => {
    if (record === null) return null;
    checkMessage(type, record, 'the record');
    return type.encode(type.fromObject(record)).finish();
  };
}

/** protobufjs would drop an unknown field, and turn a wrong value into some other value. */
function checkMessage(type: Type, value: unknown, path: string): asserts value is object {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) throw misfit(path, value, type.name);
  for (const [name, given] of Object.entries(value)) {
    if (given === undefined || given === null) continue;
    const field = Object.hasOwn(type.fields, name) ? type.fields[name] : undefined;
    if (field === undefined) throw new Error(`${type.name} has no field '${name}'`);
    const isCollection =
      typeof given === 'object' && Array.isArray(given) === field.repeated && !(given instanceof Map);
    if ((field.repeated || field.map) && !isCollection) throw misfit(name, given, field.map ? 'map' : 'array');
    for (const item of field.repeated || field.map ? Object.values(given) : [given]) {
      if (field.resolvedType instanceof protobuf.Type) checkMessage(field.resolvedType, item, name);
      else if (!fits(field, item)) throw misfit(name, item, field.type);
    }
  }
}

function fits({ type, resolvedType }: Field, value: unknown): boolean {
  if (resolvedType instanceof protobuf.Enum) {
    return Number.isInteger(value) || (typeof value === 'string' && Object.hasOwn(resolvedType.values, value));
  }
  if (type === 'string') return typeof value === 'string';
  if (type === 'bool') return typeof value === 'boolean';
  if (type === 'bytes') return value instanceof Uint8Array;
  if (type === 'double' || type === 'float') return typeof value === 'number';
  const bits = type.endsWith('64') ? 64 : 32;
  const isInteger =
    (typeof value === 'number' && Number.isSafeInteger(value)) || (typeof value === 'bigint' && bits === 64);
  if (!isInteger) return false;
  return (/^(?:uint|fixed)/.test(type) ? BigInt.asUintN : BigInt.asIntN)(bits, BigInt(value)) === BigInt(value);
}

function misfit(path: string, value: unknown, wanted: string): Error {
  return new Error(`${path} is ${describeValue(value)}, which does not fit the Protobuf type ${wanted}`);
}
