import { propertyOf } from './schema.ts';

/** `integer` takes a number or a bigint. `other` is anything that gives no hint of how to read text. */
export type FieldType = 'string' | 'number' | 'bigint' | 'integer' | 'boolean' | 'date' | 'other';

/** What a schema expects of one value. Formats without types of their own, such as CSV, read by it. */
export interface Expectation {
  readonly type: FieldType;
  readonly optional: boolean;
  readonly nullable: boolean;
  /** Whether the schema has its own way with a value of the wrong type, by coercing or catching. */
  readonly isTolerant?: boolean;
  /** Of an object. */
  readonly fields?: readonly Field[];
  /** Of an array's elements, or of a record's values. */
  readonly item?: Expectation;
  /** The members of a union whose types differ. */
  readonly choices?: readonly Choice[];
}

export interface Field extends Expectation {
  readonly name: string;
}

export interface Choice extends Expectation {
  /** Zero if this member takes the value, and otherwise the higher the worse it fits. */
  misfit(value: unknown): number;
}

/** Both versions of zod describe a schema in a definition object: version 4 by `type`, version 3 by `typeName`. */
export function definitionOf(schema: unknown): { kind: string; part(name: string): unknown } {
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

export function coreOf(schema: unknown): unknown {
  const inner = innerOf(schema);
  return inner === undefined ? schema : coreOf(inner);
}

function typeOfAll(types: readonly string[]): FieldType {
  const joined = [...new Set(types)].sort().join();
  if (joined === 'bigint,number') return 'integer';
  return (['string', 'number', 'bigint', 'boolean', 'date'] as const).find((type) => type === joined) ?? 'other';
}

/** `outer` holds the schemas that this one lies within, so that a recursive one is followed only once. */
function expectationOf(schema: unknown, outer: readonly unknown[] = []): Expectation {
  if (outer.includes(schema)) return { type: 'other', optional: false, nullable: false };
  const within = (part: unknown): Expectation => expectationOf(part, [...outer, schema]);
  const { kind, part } = definitionOf(schema);
  const inner = innerOf(schema);
  if (inner !== undefined) {
    const expected = within(inner);
    return {
      ...expected,
      optional: expected.optional || ['optional', 'default', 'prefault', 'catch'].includes(kind),
      nullable: expected.nullable || kind === 'nullable',
      isTolerant: expected.isTolerant === true || kind === 'catch',
    };
  }
  const options = part('options');
  if (Array.isArray(options)) return unionOf(options, within);
  const literals = kind === 'literal' ? [part('values') ?? part('value')].flat() : null;
  const expected: Expectation = {
    type: typeOfAll(literals?.map((value) => typeof value) ?? [kind]),
    optional: ['undefined', 'any', 'unknown'].includes(kind),
    nullable: kind === 'null',
    isTolerant: part('coerce') === true,
  };
  if (kind === 'array') return { ...expected, item: within(elementOf(schema)) };
  if (kind === 'record') return { ...expected, item: within(part('valueType')) };
  if (kind !== 'object') return expected;
  const shape = part('shape');
  const entries = Object.entries<unknown>(typeof shape === 'function' ? shape() : shape);
  return { ...expected, fields: entries.map(([name, field]) => ({ name, ...within(field) })) };
}

function unionOf(options: readonly unknown[], within: (part: unknown) => Expectation): Expectation {
  const all = options.map((option) => ({ option, expected: within(option) }));
  const typed = all.filter(({ option }) => !['null', 'undefined'].includes(definitionOf(option).kind));
  const union = {
    type: typeOfAll(typed.map(({ expected }) => expected.type)),
    optional: all.some(({ expected }) => expected.optional),
    nullable: all.some(({ expected }) => expected.nullable),
  };
  if (union.type !== 'other') return union;
  const choices = typed.flatMap(
    ({ option, expected }) => expected.choices ?? { ...expected, misfit: (value: unknown) => misfitOf(option, value) },
  );
  return { ...union, choices };
}

function misfitOf(schema: unknown, value: unknown): number {
  const safeParse = propertyOf(schema, 'safeParse');
  let result: unknown;
  try {
    result = typeof safeParse === 'function' ? safeParse.call(schema, value) : undefined;
  } catch {
    // The value came as far as the user's own code. That throws again when the schema is applied, and is judged there.
    return 0;
  }
  const issues = propertyOf(propertyOf(result, 'error'), 'issues');
  // A wrong literal is most likely the tag of another member.
  const weightOf = (issue: unknown): number =>
    /^invalid_(value|literal)$/.test(`${propertyOf(issue, 'code')}`) ? 100 : 1;
  return Array.isArray(issues) ? issues.reduce((sum: number, issue) => sum + weightOf(issue), 0) : 0;
}

/** The fields of an object schema. Any other schema has none. */
export function fieldsOf(schema: unknown): readonly Field[] {
  return expectationOf(schema).fields ?? [];
}

/** The members of a union of object schemas. Any other schema has none. */
export function variantsOf(schema: unknown): readonly Choice[] {
  const { choices = [] } = expectationOf(schema);
  return choices.every(({ fields }) => fields !== undefined) ? choices : [];
}

/** The schema of an array schema's elements, or undefined for any other schema. */
export function elementOf(schema: unknown): unknown {
  const isValibotArray = propertyOf(schema, 'kind') === 'schema' && propertyOf(schema, 'type') === 'array';
  if (isValibotArray) return propertyOf(schema, 'item');
  const { kind, part } = definitionOf(coreOf(schema));
  return kind === 'array' ? (part('element') ?? part('type')) : undefined;
}
