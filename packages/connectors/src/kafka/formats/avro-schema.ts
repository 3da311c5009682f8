// avsc refuses schemas that registries hold, such as a namespace with a hyphen or a default for a union's second
// branch. This parser asks no more of a schema than reading and writing need.
import { parseJson } from '../../formats/json-parse.ts';
import type { SchemaTexts } from './schema-registry.ts';

const PRIMITIVES = ['null', 'boolean', 'int', 'long', 'float', 'double', 'bytes', 'string'] as const;
const DAY_NS = 86_400_000_000_000n;
const UNITS_NS = new Map([
  ['millis', 1_000_000n],
  ['micros', 1000n],
  ['nanos', 1n],
]);

/** What a logical type makes of a number. */
export interface AvroTime {
  readonly unitNs: bigint;
  readonly isTimeOfDay: boolean;
}

interface Named {
  /** With its namespace. */
  readonly name: string;
  readonly aliases: readonly string[];
}

export interface AvroField {
  readonly name: string;
  readonly aliases: readonly string[];
  readonly type: AvroType;
  /** As the schema's JSON has it. */
  readonly default: unknown;
}

export interface AvroRecord extends Named {
  readonly kind: 'record';
  readonly fields: Map<string, AvroField>;
}

export interface AvroEnum extends Named {
  readonly kind: 'enum';
  readonly symbols: readonly string[];
  readonly default: unknown;
}

export interface AvroUnion {
  readonly kind: 'union';
  readonly branches: readonly AvroType[];
}

export type AvroNumber = { readonly kind: 'int' | 'long'; readonly time?: AvroTime | undefined };
/** A decimal has a scale. */
export type AvroBytes = ({ readonly kind: 'bytes' } | (Named & { readonly kind: 'fixed'; readonly size: number })) & {
  readonly scale?: number | undefined;
};

export type AvroType =
  | { readonly kind: 'null' | 'boolean' | 'float' | 'double' | 'string' }
  | { readonly kind: 'array' | 'map'; readonly items: AvroType }
  | AvroNumber
  | AvroBytes
  | AvroEnum
  | AvroRecord
  | AvroUnion;

type Declaration = Readonly<Record<string, unknown>>;

export function parseAvroSchema({ text, imports }: SchemaTexts): AvroType {
  const parser = new Parser();
  for (const imported of imports) parser.parse(jsonOf(imported.text), '');
  return parser.parse(jsonOf(text), '');
}

/** A long's default may lie beyond 2^53. */
function jsonOf(text: string): unknown {
  return /\d{16}/.test(text) ? parseJson(text) : JSON.parse(text);
}

class Parser {
  private readonly named = new Map<string, AvroType>();

  parse(schema: unknown, namespace: string): AvroType {
    if (Array.isArray(schema)) return { kind: 'union', branches: schema.map((one) => this.parse(one, namespace)) };
    const declared = typeof schema === 'string' ? { type: schema } : declarationOf(schema);
    const { type, logicalType } = declared;
    if (typeof type !== 'string') return this.parse(type, namespace);
    const scale = logicalType === 'decimal' ? sizeOf(declared.scale ?? 0, 'scale') : undefined;
    const kind = PRIMITIVES.find((primitive) => primitive === type);
    if (kind === 'int' || kind === 'long') return { kind, time: timeOf(String(logicalType)) };
    if (kind === 'bytes') return { kind, scale };
    if (kind !== undefined) return { kind };
    if (type === 'array') return { kind: type, items: this.parse(declared.items, namespace) };
    if (type === 'map') return { kind: type, items: this.parse(declared.values, namespace) };

    const names = namesOf(declared, namespace);
    if (type === 'record' || type === 'error') return this.record(declared, names);
    if (type === 'fixed') return this.define({ kind: type, ...names, size: sizeOf(declared.size, 'size'), scale });
    if (type === 'enum') {
      const symbols = listOf(declared.symbols, `the symbols of ${names.name}`).map(String);
      return this.define({ kind: type, ...names, symbols, default: declared.default });
    }
    const known = this.named.get(qualified(type, namespace)) ?? this.named.get(type);
    if (known === undefined) throw new Error(`it uses the type ${type}, which neither it nor a reference defines`);
    return known;
  }

  private record(declared: Declaration, names: Named): AvroRecord {
    // Before its fields, which may refer to it.
    const record = this.define<AvroRecord>({ kind: 'record', ...names, fields: new Map() });
    const namespace = names.name.slice(0, Math.max(0, names.name.lastIndexOf('.')));
    for (const field of listOf(declared.fields, `the fields of ${names.name}`).map(declarationOf)) {
      const { name } = field;
      if (typeof name !== 'string' || record.fields.has(name)) {
        throw new Error(`each field of ${names.name} needs a name of its own`);
      }
      const type = this.parse(field.type, namespace);
      record.fields.set(name, { name, aliases: aliasesOf(field), type, default: field.default });
    }
    return record;
  }

  private define<T extends AvroType & Named>(type: T): T {
    this.named.set(type.name, type);
    return type;
  }
}

function declarationOf(schema: unknown): Declaration {
  if (typeof schema === 'object' && schema !== null) return { ...schema };
  throw new Error(`it has ${schema} in place of a type or a field`);
}

function listOf(value: unknown, what: string): unknown[] {
  if (Array.isArray(value)) return value;
  throw new Error(`${what} are not an array`);
}

function sizeOf(value: unknown, what: string): number {
  const size = Number(value);
  if (Number.isInteger(size) && size >= 0) return size;
  throw new Error(`it has ${value} as a ${what}`);
}

function aliasesOf({ aliases = [] }: Declaration): string[] {
  return [aliases].flat().map(String);
}

function namesOf(declared: Declaration, enclosing: string): Named {
  const namespace = typeof declared.namespace === 'string' ? declared.namespace : enclosing;
  return { name: qualified(String(declared.name ?? declared.type), namespace), aliases: aliasesOf(declared) };
}

function qualified(name: string, namespace: string): string {
  return name.includes('.') || namespace === '' ? name.replace(/^\./, '') : `${namespace}.${name}`;
}

function timeOf(logicalType: string): AvroTime | undefined {
  if (logicalType === 'date') return { unitNs: DAY_NS, isTimeOfDay: false };
  const [, what, unit = ''] = /^(time|timestamp|local-timestamp)-(\w+)$/.exec(logicalType) ?? [];
  const unitNs = UNITS_NS.get(unit);
  return unitNs === undefined ? undefined : { unitNs, isTimeOfDay: what === 'time' };
}

export function shortNameOf(name: string): string {
  return name.slice(name.lastIndexOf('.') + 1);
}

export function describeType(type: AvroType): string {
  if (type.kind === 'union') return `[${type.branches.map(describeType).join(', ')}]`;
  return 'name' in type ? type.name : type.kind;
}

/** What `unions: 'named'` calls each record of a union that has several: its name, with a namespace only if it must. */
export function branchNamesOf({ branches }: AvroUnion): Map<AvroType, string> {
  const records = branches.filter((branch) => branch.kind === 'record');
  const shortNames = records.map(({ name }) => shortNameOf(name));
  const isShared = (name: string): boolean => shortNames.indexOf(name) !== shortNames.lastIndexOf(name);
  const nameOf = ({ name }: AvroRecord): string => (isShared(shortNameOf(name)) ? name : shortNameOf(name));
  return new Map(records.length < 2 ? [] : records.map((record) => [record, nameOf(record)]));
}
