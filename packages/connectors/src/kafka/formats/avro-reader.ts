// Reads what one schema wrote as another one expects it, by the rules of Avro's schema resolution.
import type { DatePlaces } from '@sangam/api';
import { MAX_NESTING } from '../../formats/limits.ts';
import { AvroInput } from './avro-input.ts';
import { dateOf, decimalText, inUnit } from './avro-logical.ts';
import {
  type AvroBytes,
  type AvroEnum,
  type AvroField,
  type AvroNumber,
  type AvroRecord,
  type AvroType,
  type AvroUnion,
  branchNamesOf,
  describeType,
  shortNameOf,
} from './avro-schema.ts';
import { defaultBytesOf } from './avro-writer.ts';

type Read = (input: AvroInput, depth: number) => unknown;
type Dates = DatePlaces | undefined;

export interface AvroReading {
  /** By default, the writer's. */
  readonly reader?: AvroType | undefined;
  readonly dates?: Dates;
  readonly namesUnions?: boolean;
  /** Is told of each union of several records that is read without their names. */
  readonly onUnnamedUnion?: (names: readonly string[]) => void;
}

const PLAIN_READS = {
  null: () => null,
  boolean: (input) => input.bytes[input.take(1)] !== 0,
  float: (input) => input.bytes.readFloatLE(input.take(4)),
  double: (input) => input.bytes.readDoubleLE(input.take(8)),
  string: (input) => input.string(),
} satisfies Record<string, Read>;

/** What else a writer's type may be read as. */
const PROMOTIONS: Partial<Record<AvroType['kind'], readonly AvroType['kind'][]>> = {
  int: ['long', 'float', 'double'],
  long: ['float', 'double'],
  float: ['double'],
  string: ['bytes'],
  bytes: ['string'],
};

/** Gives a function that reads one value, which must fill the bytes, or throws the reason why it cannot. */
export function avroReader(writer: AvroType, reading: AvroReading = {}): (bytes: Buffer) => unknown {
  const read = new Resolver(reading).resolve(writer, reading.reader ?? writer, reading.dates, 'the record');
  return (bytes) => {
    const input = new AvroInput(bytes);
    const value = read(input, 0);
    if (input.at !== bytes.length) throw new Error('bytes are left over at its end');
    return value;
  };
}

/** Whether two types are one type in two versions. Namespaces do not count. */
export function isSameType(writer: AvroType, reader: AvroType): boolean {
  if (writer.kind !== reader.kind) return false;
  if (writer.kind === 'fixed' && reader.kind === 'fixed' && writer.size !== reader.size) return false;
  if (!('name' in writer && 'name' in reader)) return true;
  return [reader.name, ...reader.aliases].some((name) => shortNameOf(name) === shortNameOf(writer.name));
}

function isPromoted(writer: AvroType, reader: AvroType): boolean {
  return PROMOTIONS[writer.kind]?.includes(reader.kind) ?? false;
}

/** Only a message that comes to the place is bad: a union's other branches may resolve. */
function failing(reason: string): Read {
  return () => {
    throw new Error(reason);
  };
}

function deeper(depth: number): number {
  if (depth === MAX_NESTING) throw new Error(`it is nested deeper than the limit of ${MAX_NESTING} levels`);
  return depth + 1;
}

class Resolver {
  private readonly records = new Map<AvroRecord, { reader: AvroRecord; dates: Dates; read: Read }[]>();

  constructor(private readonly reading: AvroReading) {}

  resolve(writer: AvroType, reader: AvroType, dates: Dates, place: string): Read {
    if (writer.kind === 'union') {
      const branches = writer.branches.map((branch) => this.resolve(branch, reader, dates, place));
      return (input, depth) => input.choose(branches)(input, depth);
    }
    const mismatch = (): Read =>
      failing(`${place} was written as ${describeType(writer)}, and the reader's schema has ${describeType(reader)}`);
    if (reader.kind === 'union') return this.branch(writer, reader, dates, place) ?? mismatch();
    if (!isSameType(writer, reader) && !isPromoted(writer, reader)) return mismatch();

    if (writer.kind === 'record' && reader.kind === 'record') return this.record(writer, reader, dates);
    if (writer.kind === 'enum' && reader.kind === 'enum') return enumRead(writer, reader);
    if (writer.kind === 'int' || writer.kind === 'long') return numberRead(writer, reader, dates);
    if (reader.kind === 'bytes' || reader.kind === 'fixed') return bytesRead(writer, reader);
    if ('items' in writer && 'items' in reader) {
      const item = this.resolve(writer.items, reader.items, dates?.within(), `an item of ${place}`);
      if (writer.kind === 'array') return (input, depth) => input.items(() => item(input, deeper(depth)));
      return (input, depth) => Object.fromEntries(input.items(() => [input.string(), item(input, deeper(depth))]));
    }
    const { kind } = writer;
    const isPlain = kind === 'null' || kind === 'boolean' || kind === 'float' || kind === 'double';
    return PLAIN_READS[isPlain ? kind : 'string'];
  }

  private branch(writer: AvroType, union: AvroUnion, dates: Dates, place: string): Read | undefined {
    const same = union.branches.filter((branch) => isSameType(writer, branch));
    const reader =
      same.find((branch) => describeType(branch) === describeType(writer)) ??
      same[0] ??
      union.branches.find((branch) => isPromoted(writer, branch));
    if (reader === undefined) return undefined;
    const names = branchNamesOf(union);
    const name = names.get(reader);
    if (name !== undefined && this.reading.namesUnions) {
      const read = this.resolve(writer, reader, dates?.within(name), place);
      return (input, depth) => ({ [name]: read(input, deeper(depth)) });
    }
    if (name !== undefined) this.reading.onUnnamedUnion?.([...names.values()]);
    return this.resolve(writer, reader, dates, place);
  }

  private record(writer: AvroRecord, reader: AvroRecord, dates: Dates): Read {
    const known = this.records.get(writer) ?? [];
    const found = known.find((entry) => entry.reader === reader && entry.dates === dates);
    if (found !== undefined) return found.read;
    // Copying a template gives every record one shape, and makes even `__proto__` a plain field.
    const template: Record<string, unknown> = Object.fromEntries([...reader.fields.keys()].map((name) => [name, null]));
    let steps: [name: string | undefined, read: Read][] | undefined;
    const read: Read = (input, depth) => {
      // Not sooner, since a record may hold itself.
      steps ??= this.stepsOf(writer, reader, dates);
      const record = { ...template };
      for (const [name, field] of steps) {
        const value = field(input, deeper(depth));
        if (name !== undefined) record[name] = value;
      }
      return record;
    };
    this.records.set(writer, [...known, { reader, dates, read }]);
    return read;
  }

  /** The writer's fields in their order, without a name where the reader has none, and then the reader's defaults. */
  private stepsOf(writer: AvroRecord, reader: AvroRecord, dates: Dates): [string | undefined, Read][] {
    const unread = new Set(reader.fields.values());
    const steps = [...writer.fields.values()].map(({ name, type }): [string | undefined, Read] => {
      const renamed = (field: AvroField): boolean => field.aliases.includes(name) && !writer.fields.has(field.name);
      const field = reader.fields.get(name) ?? [...unread].find(renamed);
      if (field === undefined) return [undefined, new Resolver({}).resolve(type, type, undefined, name)];
      unread.delete(field);
      return [field.name, this.resolve(type, field.type, dates?.within(field.name), `the field ${field.name}`)];
    });
    for (const field of unread) steps.push([field.name, this.defaultOf(field, dates?.within(field.name))]);
    return steps;
  }

  /** Read afresh for each record, so that no two share an array, and a default is a date where a value would be. */
  private defaultOf(field: AvroField, dates: Dates): Read {
    const bytes = defaultBytesOf(field);
    if (bytes === undefined) {
      return failing(`it lacks the field ${field.name}, for which the reader's schema has no default that fits`);
    }
    const read = this.resolve(field.type, field.type, dates, field.name);
    return (_, depth) => read(new AvroInput(bytes), depth);
  }
}

function enumRead(writer: AvroEnum, reader: AvroEnum): Read {
  const symbols = writer.symbols.map((written): Read => {
    const symbol = reader.symbols.includes(written) ? written : reader.default;
    if (typeof symbol === 'string') return () => symbol;
    return failing(`it holds the symbol ${written}, which the reader's ${reader.name} lacks`);
  });
  return (input, depth) => input.choose(symbols)(input, depth);
}

function numberRead(writer: AvroNumber, reader: AvroType, dates: Dates): Read {
  const expected = 'time' in reader ? reader.time : undefined;
  const time = writer.time ?? expected;
  if (time !== undefined && dates?.isDate) return (input) => dateOf(input.long(), time);
  if (time !== undefined && expected !== undefined)
    return (input) => inUnit(input.long(), time.unitNs, expected.unitNs);
  if (reader.kind === 'float' || reader.kind === 'double') return (input) => Number(input.long());
  return (input) => input.long();
}

function bytesRead(writer: AvroType, reader: AvroBytes): Read {
  const copy = (input: AvroInput): Uint8Array => input.copy(reader.kind === 'fixed' ? reader.size : input.varint());
  if (reader.scale === undefined) return copy;
  // The writer's scale says where the point is.
  const scale = ('scale' in writer ? writer.scale : undefined) ?? reader.scale;
  return (input) => decimalText(copy(input), scale);
}
