import { propertyOf } from './schema.ts';

/** `integer` takes a number or a bigint. `other` is anything that gives no hint of how to read text. */
export type FieldType = 'string' | 'number' | 'bigint' | 'integer' | 'boolean' | 'date' | 'other';

/** What a schema expects of one top-level field. Formats without types of their own, such as CSV, read by it. */
export interface Field {
  readonly name: string;
  readonly type: FieldType;
  readonly optional: boolean;
  readonly nullable: boolean;
}

type Expectation = Omit<Field, 'name'>;

/** Both versions of zod describe a schema in a definition object: version 4 by `type`, version 3 by `typeName`. */
function definitionOf(schema: unknown): { kind: string; part(name: string): unknown } {
  const definition = propertyOf(propertyOf(schema, '_zod'), 'def') ?? propertyOf(schema, '_def');
  const part = (name: string): unknown => propertyOf(definition, name);
  return {
    kind: String(part('typeName') ?? part('type'))
      .replace(/^Zod/, '')
      .toLowerCase(),
    part,
  };
}

/** The schema that sees the input first, when this one only wraps it. */
function innerOf(schema: unknown): unknown {
  const { kind, part } = definitionOf(schema);
  if (kind === 'effects') return propertyOf(part('effect'), 'type') === 'preprocess' ? undefined : part('schema');
  return kind === 'branded' ? part('type') : (part('innerType') ?? part('in'));
}

function coreOf(schema: unknown): unknown {
  const inner = innerOf(schema);
  return inner === undefined ? schema : coreOf(inner);
}

function typeOfAll(types: readonly string[]): FieldType {
  const joined = [...new Set(types)].sort().join();
  if (joined === 'bigint,number') return 'integer';
  return (['string', 'number', 'bigint', 'boolean', 'date'] as const).find((type) => type === joined) ?? 'other';
}

function expectationOf(schema: unknown): Expectation {
  const { kind, part } = definitionOf(schema);
  const inner = innerOf(schema);
  if (inner !== undefined) {
    const { type, optional, nullable } = expectationOf(inner);
    const mayBeAbsent = ['optional', 'default', 'prefault', 'catch'].includes(kind);
    return { type, optional: optional || mayBeAbsent, nullable: nullable || kind === 'nullable' };
  }
  const options = part('options');
  if (Array.isArray(options)) {
    const all = options.map(expectationOf);
    const typed = options.filter((option) => !['null', 'undefined'].includes(definitionOf(option).kind));
    return {
      type: typeOfAll(typed.map((option) => expectationOf(option).type)),
      optional: all.some(({ optional }) => optional),
      nullable: all.some(({ nullable }) => nullable),
    };
  }
  const literals = kind === 'literal' ? [part('values') ?? part('value')].flat() : null;
  return {
    type: typeOfAll(literals?.map((value) => typeof value) ?? [kind]),
    optional: ['undefined', 'any', 'unknown'].includes(kind),
    nullable: kind === 'null',
  };
}

/** The fields of an object schema. Any other schema has none. */
export function fieldsOf(schema: unknown): Field[] {
  const { kind, part } = definitionOf(coreOf(schema));
  if (kind !== 'object') return [];
  const shape = part('shape');
  const entries = Object.entries<unknown>(typeof shape === 'function' ? shape() : shape);
  return entries.map(([name, field]) => ({ name, ...expectationOf(field) }));
}

/** The schema of an array schema's elements, or undefined for any other schema. */
export function elementOf(schema: unknown): unknown {
  const isValibotArray = propertyOf(schema, 'kind') === 'schema' && propertyOf(schema, 'type') === 'array';
  if (isValibotArray) return propertyOf(schema, 'item');
  const { kind, part } = definitionOf(coreOf(schema));
  return kind === 'array' ? (part('element') ?? part('type')) : undefined;
}
