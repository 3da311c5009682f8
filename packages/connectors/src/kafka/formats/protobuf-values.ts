// Between Protobuf's bytes and plain data.
import { describeValue, messageOf } from '@sangam/base';
import protobuf, { type Field, type Type } from 'protobufjs';
import { MAX_NESTING } from '../../formats/limits.ts';

/** Proto3 does not send a field that has its default, so defaults are filled in. */
const AS_PLAIN_DATA = { longs: BigInt, enums: String, defaults: true, arrays: true, objects: true };

export function readMessage(type: Type, bytes: Buffer): unknown {
  let message: object;
  try {
    message = type.toObject(type.decode(bytes), AS_PLAIN_DATA);
  } catch (error) {
    throw new Error(`it is not a valid ${type.name} in Protobuf (${messageOf(error)})`);
  }
  return tidy(message, MAX_NESTING);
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

export function writeMessage(type: Type, record: unknown): Uint8Array {
  return type.encode(type.fromObject(checked(type, record, 'the record'))).finish();
}

/** protobufjs would drop an unknown field, and turn a wrong value into some other value. */
function checked(type: Type, value: unknown, path: string): object {
  if (value instanceof Date && type.fullName === '.google.protobuf.Timestamp' && !Number.isNaN(value.getTime())) {
    const seconds = Math.floor(value.getTime() / 1000);
    return { seconds, nanos: (value.getTime() - 1000 * seconds) * 1e6 };
  }
  if (!isDictionary(value)) throw misfit(path, value, type.name);
  const entries = Object.entries(value).filter(([, given]) => given !== undefined && given !== null);
  for (const { name, oneof } of type.oneofsArray) {
    const chosen = entries.map(([field]) => field).filter((field) => oneof.includes(field));
    if (chosen.length > 1) throw new Error(`${chosen.join(' and ')} are both set, but ${name} is a oneof`);
  }
  return Object.fromEntries(
    entries.map(([name, given]) => {
      const field = Object.hasOwn(type.fields, name) ? type.fields[name] : undefined;
      if (field === undefined) throw new Error(`${type.name} has no field '${name}'`);
      return [name, checkedField(field, given)];
    }),
  );
}

function checkedField(field: Field, given: unknown): unknown {
  const { name, resolvedType } = field;
  const checkedItem = (item: unknown): unknown => {
    if (resolvedType instanceof protobuf.Type) return checked(resolvedType, item, name);
    if (fits(field, item)) return item;
    throw misfit(name, item, field.type);
  };
  if (field.repeated) {
    if (Array.isArray(given)) return given.map(checkedItem);
    throw misfit(name, given, 'array');
  }
  if (!field.map) return checkedItem(given);
  if (!isDictionary(given)) throw misfit(name, given, 'map');
  return Object.fromEntries(Object.entries(given).map(([key, item]) => [key, checkedItem(item)]));
}

/** A Date, a Map or a Set has no entries of its own, and would be written as an empty message. */
function isDictionary(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  return !(Symbol.iterator in value || value instanceof Date || value instanceof Promise);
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
