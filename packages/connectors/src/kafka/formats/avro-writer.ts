import { describeValue } from '@sangam/base';
import { decimalBytes, timeOfDate } from './avro-logical.ts';
import { AvroOutput } from './avro-output.ts';
import {
  type AvroBytes,
  type AvroField,
  type AvroNumber,
  type AvroRecord,
  type AvroType,
  type AvroUnion,
  branchNamesOf,
  describeType,
} from './avro-schema.ts';

/** As for JSON. It also stops a cycle. */
const MAX_OUTPUT_NESTING = 500;

/** Why a value does not fit. It is returned and not thrown, since a union tries its branches for every record. */
interface Misfit {
  /** From the innermost field outwards. */
  readonly path: string[];
  describe(place: string): string;
}

/** Gives a function that encodes a record, or throws the reason why it cannot. Its result holds until the next call. */
export function avroWriter(type: AvroType): (record: unknown) => Buffer {
  const writer = new Writer(false);
  return (record) => {
    writer.out.at = 0;
    const misfit = writer.write(type, record, 0);
    if (misfit === undefined) return writer.out.written();
    throw new Error(misfit.describe(misfit.path.reverse().join('.') || 'the record'));
  };
}

const defaults = new WeakMap<AvroField, Buffer | undefined>();

/** Undefined if the field has no default, or one that does not fit its type, as registries allow. */
export function defaultBytesOf(field: AvroField): Buffer | undefined {
  if (field.default !== undefined && !defaults.has(field)) {
    // First, for a default that holds the field itself.
    defaults.set(field, undefined);
    const writer = new Writer(true);
    if (writer.write(field.type, field.default, 0) === undefined) defaults.set(field, writer.out.written());
  }
  return defaults.get(field);
}

class Writer {
  readonly out = new AvroOutput();
  private readonly unions = new Map<AvroUnion, { order: AvroType[]; byName: Map<string, AvroType> }>();

  /** A default is JSON, in which bytes are text and a union takes the first branch that fits. */
  constructor(private readonly isDefault: boolean) {}

  write(type: AvroType, value: unknown, depth: number): Misfit | undefined {
    if (depth > MAX_OUTPUT_NESTING) throw new Error(`it is nested deeper than ${MAX_OUTPUT_NESTING} levels`);
    if (type.kind === 'union') return this.union(type, value, depth);
    if (type.kind === 'record' && isDictionary(value)) return this.record(type, value, depth + 1);
    if (type.kind === 'array' && (Array.isArray(value) || value instanceof Set)) {
      return this.items(type.items, [...[...value].entries()], false, depth + 1);
    }
    if (type.kind === 'map' && isDictionary(value)) return this.items(type.items, entriesOf(value), true, depth + 1);
    return this.scalar(type, value) ? undefined : wrongValue(type, value);
  }

  private scalar(type: AvroType, value: unknown): boolean {
    const { out } = this;
    if (type.kind === 'null') return value === null || value === undefined;
    if (type.kind === 'int' || type.kind === 'long') return this.integer(type, value);
    if (type.kind === 'bytes' || type.kind === 'fixed') return this.bytes(type, value);
    if (type.kind === 'float' || type.kind === 'double') {
      const number = this.isDefault && /^(?:NaN|-?Infinity|-?\d+)$/.test(String(value)) ? Number(value) : value;
      if (typeof number !== 'number') return false;
      out[type.kind](number);
    } else if (type.kind === 'boolean' && typeof value === 'boolean') out.boolean(value);
    else if (typeof value !== 'string') return false;
    else if (type.kind === 'string') out.string(value);
    else if (type.kind === 'enum' && type.symbols.includes(value)) out.long(type.symbols.indexOf(value));
    else return false;
    return true;
  }

  private integer({ kind, time }: AvroNumber, given: unknown): boolean {
    const value = time !== undefined && given instanceof Date ? timeOfDate(given, time) : given;
    if (typeof value === 'bigint') {
      if (BigInt.asIntN(kind === 'int' ? 32 : 64, value) !== value) return false;
    } else if (typeof value !== 'number' || !(kind === 'int' ? (value | 0) === value : Number.isSafeInteger(value))) {
      return false;
    }
    this.out.long(value);
    return true;
  }

  private bytes(type: AvroBytes, given: unknown): boolean {
    const size = type.kind === 'fixed' ? type.size : undefined;
    let value = given;
    if (this.isDefault) value = typeof given === 'string' ? Buffer.from(given, 'latin1') : undefined;
    else if (type.scale !== undefined) value = decimalBytes(given, type.scale, size ?? 1);
    if (!(value instanceof Uint8Array) || value.length !== (size ?? value.length)) return false;
    if (size === undefined) this.out.long(value.length);
    this.out.raw(value);
    return true;
  }

  private items(type: AvroType, entries: [unknown, unknown][], isMap: boolean, depth: number): Misfit | undefined {
    if (entries.length > 0) this.out.long(entries.length);
    for (const [key, item] of entries) {
      if (isMap) this.out.string(String(key));
      const misfit = this.write(type, item, depth);
      if (misfit !== undefined) return within(String(key), misfit);
    }
    this.out.long(0);
    return undefined;
  }

  private record(type: AvroRecord, value: object, depth: number): Misfit | undefined {
    const given: object = value instanceof Map ? Object.fromEntries(value) : value;
    for (const name of this.isDefault ? [] : Object.keys(given)) {
      if (!type.fields.has(name) && Reflect.get(given, name) !== undefined) {
        return { path: [name], describe: (place) => `the Avro schema has no field '${place}'` };
      }
    }
    for (const field of type.fields.values()) {
      const item: unknown = Object.hasOwn(given, field.name) ? Reflect.get(given, field.name) : undefined;
      const fallback = item === undefined ? defaultBytesOf(field) : undefined;
      if (fallback !== undefined) this.out.raw(fallback);
      else {
        const misfit = this.write(field.type, item, depth);
        if (misfit !== undefined) return within(field.name, misfit);
      }
    }
    return undefined;
  }

  private union(union: AvroUnion, value: unknown, depth: number): Misfit | undefined {
    const { out } = this;
    const { order, byName } = this.planOf(union);
    const start = out.at;
    const attempt = (branch: AvroType, content: unknown): Misfit | undefined => {
      out.at = start;
      out.long(union.branches.indexOf(branch));
      return this.write(branch, content, depth);
    };

    const [name, content] = (byName.size > 0 && soleEntryOf(value)) || [];
    const named = name === undefined ? undefined : byName.get(name);
    let closest = named && attempt(named, content);
    if (named !== undefined && closest === undefined) return undefined;

    // Without its name, a record must fit one branch alone.
    const fitting: AvroRecord[] = [];
    let chosen: Buffer | undefined;
    for (const branch of order) {
      if (branch.kind !== 'record' && chosen !== undefined) break;
      const misfit = attempt(branch, value);
      if (misfit !== undefined) {
        if (misfit.path.length > 0) closest ??= misfit;
      } else if (branch.kind !== 'record' || byName.size === 0 || this.isDefault) return undefined;
      else {
        fitting.push(branch);
        chosen = Buffer.from(out.written().subarray(start));
      }
    }
    if (fitting.length > 1) return ambiguous(union, fitting);
    if (chosen === undefined) return closest ?? wrongValue(union, value);
    out.at = start;
    out.raw(chosen);
    return undefined;
  }

  private planOf(union: AvroUnion): { order: AvroType[]; byName: Map<string, AvroType> } {
    let plan = this.unions.get(union);
    if (plan === undefined) {
      const { branches } = union;
      const order = this.isDefault ? [...branches] : branches.toSorted((a, b) => rankOf(a) - rankOf(b));
      // Where two branches take one kind of value, a record may name its branch as Avro's JSON encoding does.
      const isAmbiguous = new Set(branches.map(familyOf)).size < branches.length && !this.isDefault;
      const byName = new Map(isAmbiguous ? branches.map((branch) => [describeType(branch), branch]) : []);
      if (isAmbiguous) for (const [branch, name] of branchNamesOf(union)) byName.set(name, branch);
      plan = { order, byName };
      this.unions.set(union, plan);
    }
    return plan;
  }
}

/** A branch that would take nearly anything of its kind, or lose digits, is tried after the others. */
function rankOf(type: AvroType): number {
  if (type.kind === 'float') return 3;
  if ('scale' in type && type.scale !== undefined) return 2;
  return type.kind === 'map' || type.kind === 'double' ? 1 : 0;
}

function familyOf({ kind }: AvroType): string {
  if (kind === 'int' || kind === 'long' || kind === 'float') return 'double';
  if (kind === 'enum') return 'string';
  if (kind === 'fixed') return 'bytes';
  return kind === 'map' ? 'record' : kind;
}

function isDictionary(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  return value instanceof Map || !(Symbol.iterator in value || value instanceof Date || value instanceof Promise);
}

function entriesOf(value: object): [unknown, unknown][] {
  return value instanceof Map ? [...value] : Object.entries(value);
}

function soleEntryOf(value: unknown): [string, unknown] | undefined {
  const entries = isDictionary(value) ? Object.entries(value) : [];
  return entries.length === 1 ? entries[0] : undefined;
}

function within(field: string, misfit: Misfit): Misfit {
  misfit.path.push(field);
  return misfit;
}

function wrongValue(type: AvroType, value: unknown): Misfit {
  return {
    path: [],
    describe: (place) => `${place} is ${describeValue(value)}, which does not fit the Avro type ${describeType(type)}`,
  };
}

function ambiguous(union: AvroUnion, fitting: readonly AvroRecord[]): Misfit {
  const names = fitting.map((record) => branchNamesOf(union).get(record));
  return {
    path: [],
    describe: (place) =>
      `${place} fits ${names.join(' and ')} alike. Name one, as in { ${names[0]}: { … } }, ` +
      "which is how a source with unions: 'named' reads it",
  };
}
