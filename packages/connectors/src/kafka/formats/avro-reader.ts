// avsc's own reader trusts the lengths in a message: six bytes can keep it filling an array until memory runs out.
// This one goes by the types that avsc has parsed, checks every length, and gives plain data.
import avro, { type Type } from 'avsc';
import { MAX_INTEGER_DIGITS, MAX_NESTING } from '../../formats/limits.ts';
import { utf8Of } from '../../formats/utf8.ts';
import { VarintReader } from '../records/varint.ts';
import { DecimalType } from './avro-types.ts';

const { types } = avro;
/** Nulls and empty records take no bytes, so a message's size alone does not limit its items. */
const SPARE_ITEMS = 10_000;

class AvroInput extends VarintReader {
  itemsLeft = this.bytes.length + SPARE_ITEMS;

  long(): number | bigint {
    const start = this.at;
    const rough = this.varint();
    if (Math.abs(rough) < 2 ** 52) return rough;
    let zigzag = 0n;
    for (let at = this.at - 1; at >= start; at--) zigzag = (zigzag << 7n) | BigInt(this.bytes.readUInt8(at) & 0x7f);
    const exact = (zigzag >> 1n) ^ -(zigzag & 1n);
    return Number.isSafeInteger(Number(exact)) ? Number(exact) : exact;
  }

  string(): string {
    return utf8Of(this.bytes, this.take(this.varint()), this.at);
  }

  copy(length: number): Uint8Array {
    return new Uint8Array(this.bytes.subarray(this.take(length), this.at));
  }

  choose<T>(choices: readonly T[]): T {
    const choice = choices[this.varint()];
    if (choice === undefined) throw new Error('it chooses a branch or symbol that the schema does not have');
    return choice;
  }

  items<T>(read: () => T): T[] {
    const items: T[] = [];
    for (let count = this.varint(); count !== 0; count = this.varint()) {
      // A negative count is followed by the block's size.
      if (count < 0) this.varint();
      this.itemsLeft -= Math.abs(count);
      if (this.itemsLeft < 0) throw new Error('it counts more items than it holds');
      for (let left = Math.abs(count); left > 0; left--) items.push(read());
    }
    return items;
  }
}

type Read = (input: AvroInput, depth: number) => unknown;

const PRIMITIVES: Readonly<Record<string, Read>> = {
  null: () => null,
  boolean: (input) => input.bytes[input.take(1)] !== 0,
  int: (input) => input.varint(),
  long: (input) => input.long(),
  'abstract:long': (input) => input.long(),
  float: (input) => input.bytes.readFloatLE(input.take(4)),
  double: (input) => input.bytes.readDoubleLE(input.take(8)),
  bytes: (input) => input.copy(input.varint()),
  string: (input) => input.string(),
};

/** Gives a function that reads one value, which must fill the bytes, or throws the reason why it cannot. */
export function avroReader(type: Type): (bytes: Buffer) => unknown {
  const read = compile(type, new Map());
  return (bytes) => {
    const input = new AvroInput(bytes);
    const value = read(input, 0);
    if (input.at !== bytes.length) throw new Error('bytes are left over at its end');
    return value;
  };
}

function deeper(depth: number): number {
  if (depth === MAX_NESTING) throw new Error(`it is nested deeper than the limit of ${MAX_NESTING} levels`);
  return depth + 1;
}

function compile(type: Type, records: Map<Type, Read>): Read {
  const primitive = PRIMITIVES[type.typeName];
  if (primitive !== undefined) return primitive;
  if (type instanceof types.RecordType) return records.get(type) ?? compileRecord(type, records);
  if (type instanceof types.EnumType) return (input) => input.choose(type.symbols);
  if (type instanceof types.FixedType) return (input) => input.copy(type.size);
  if (type instanceof types.UnwrappedUnionType || type instanceof types.WrappedUnionType) {
    const branches = type.types.map((branch) => compile(branch, records));
    return (input, depth) => input.choose(branches)(input, depth);
  }
  if (type instanceof types.ArrayType) {
    const item = compile(type.itemsType, records);
    return (input, depth) => input.items(() => item(input, deeper(depth)));
  }
  if (type instanceof types.MapType && isType(type.valuesType)) {
    const value = compile(type.valuesType, records);
    return (input, depth) => Object.fromEntries(input.items(() => [input.string(), value(input, deeper(depth))]));
  }
  if (!(type instanceof types.LogicalType)) throw new Error(`it has the unknown type ${type.typeName}`);
  const underlying = compile(type.underlyingType, records);
  if (!(type instanceof DecimalType)) return underlying;
  return (input, depth) => {
    const bytes = underlying(input, depth);
    if (!(bytes instanceof Uint8Array)) return bytes;
    if (bytes.length > MAX_INTEGER_DIGITS) throw new Error('it holds a decimal that is too long');
    return type.textOf(bytes);
  };
}

function isType(value: unknown): value is Type {
  return avro.Type.isType(value);
}

function compileRecord(type: avro.types.RecordType, records: Map<Type, Read>): Read {
  // Copying a template gives every record one shape, and makes even `__proto__` a plain field.
  const template: Record<string, unknown> = Object.fromEntries(type.fields.map(({ name }) => [name, null]));
  const fields: [name: string, read: Read][] = [];
  const read: Read = (input, depth) => {
    const record = { ...template };
    for (const [name, field] of fields) record[name] = field(input, deeper(depth));
    return record;
  };
  // Before its fields, which may refer to it.
  records.set(type, read);
  for (const field of type.fields) fields.push([field.name, compile(field.type, records)]);
  return read;
}
