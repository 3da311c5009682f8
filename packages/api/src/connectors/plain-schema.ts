import { type AnySchema, propertyOf, validatorOf } from './schema.ts';

const MAX_DEPTH = 16;
const MAX_FIELDS = 128;
/** The checks of zod that only test a scalar. Others run the user's code or change the value. */
const TESTS = /^(less_than|greater_than|multiple_of|number_format|m(in|ax)_length|length_equals|string_format)$/;

/** Exactly what a schema takes, where it is made of JSON's own types and leaves each value as it is. */
export type PlainType = { readonly isNullable: boolean } & (
  | {
      readonly kind: 'string' | 'number' | 'boolean' | 'scalar';
      readonly accepts?: ((value: unknown) => boolean) | undefined;
    }
  | { readonly kind: 'array'; readonly item: PlainType; readonly least: number; readonly most: number }
  | { readonly kind: 'object'; readonly fields: readonly PlainField[]; readonly isStrict: boolean }
);

export interface PlainField {
  readonly name: string;
  readonly type: PlainType;
  readonly isOptional: boolean;
}

/** Lets a decoder apply the schema while it reads. */
export interface PlainSchema {
  readonly type: PlainType;
  /** The decoder puts here a record that is what the schema would give, and `validate` lets that one pass. */
  checked: unknown;
}

export function validationOf(schema: AnySchema<unknown> | undefined) {
  const validate = validatorOf(schema);
  const type = plainTypeOf(schema, []);
  if (validate === undefined || type?.kind !== 'object') return { validate, plainSchema: undefined };
  const plainSchema: PlainSchema = { type, checked: Symbol('none') };
  return { validate: (record: unknown) => (record === plainSchema.checked ? record : validate(record)), plainSchema };
}

const internal = (schema: unknown, name: string): unknown => propertyOf(propertyOf(schema, '_zod'), name);
const part = (schema: unknown, name: string): unknown => propertyOf(internal(schema, 'def'), name);

/** A schema such as `z.email()` is its own first check. */
function checksOf(schema: unknown): unknown[] {
  return [...(part(schema, 'check') === undefined ? [] : [schema]), ...[part(schema, 'checks') ?? []].flat()];
}

/** Undefined for anything but zod 4, and for all of it that is not known to be plain. */
function plainTypeOf(schema: unknown, outer: readonly unknown[]): PlainType | undefined {
  if (outer.length > MAX_DEPTH || outer.includes(schema) || part(schema, 'coerce') === true) return undefined;
  const within = (inner: unknown): PlainType | undefined => plainTypeOf(inner, [...outer, schema]);
  const kind = part(schema, 'type');
  if (kind === 'string' || kind === 'number' || kind === 'boolean') return scalarOf(kind, schema);
  if (kind === 'array') return arrayOf(schema, within(part(schema, 'element')));
  if (checksOf(schema).length > 0) return undefined;
  if (kind === 'object') return objectOf(schema, within);
  if (kind === 'nullable' || kind === 'optional') {
    const inner = within(part(schema, 'innerType'));
    return inner && { ...inner, isNullable: inner.isNullable || kind === 'nullable' };
  }
  const values = internal(schema, 'values');
  if ((kind !== 'enum' && kind !== 'literal') || !(values instanceof Set)) return undefined;
  return { kind: 'scalar', isNullable: false, accepts: (value) => values.has(value) };
}

function scalarOf(kind: 'string' | 'number' | 'boolean', schema: unknown): PlainType | undefined {
  const checks = checksOf(schema);
  if (checks.length === 0) return { kind, isNullable: false };
  const safeParse = propertyOf(schema, 'safeParse');
  const isTest = (check: unknown): boolean => TESTS.test(`${part(check, 'check')}`) && !part(check, 'fn');
  if (typeof safeParse !== 'function' || !checks.every(isTest)) return undefined;
  // A failure has no data, and a format such as a URL may tidy its value.
  return { kind, isNullable: false, accepts: (value) => safeParse.call(schema, value).data === value };
}

function arrayOf(schema: unknown, item: PlainType | undefined): PlainType | undefined {
  let [least, most] = [0, Number.MAX_SAFE_INTEGER];
  for (const check of checksOf(schema)) {
    if (part(check, 'check') === 'min_length') least = Math.max(least, Number(part(check, 'minimum')));
    else if (part(check, 'check') === 'max_length') most = Math.min(most, Number(part(check, 'maximum')));
    else return undefined;
  }
  return item && { kind: 'array', isNullable: false, item, least, most };
}

function objectOf(schema: unknown, within: (inner: unknown) => PlainType | undefined): PlainType | undefined {
  const [shape, others] = [Object(part(schema, 'shape')), part(schema, 'catchall')];
  const isStrict = part(others, 'type') === 'never';
  const names = Reflect.ownKeys(shape);
  if ((others !== undefined && !isStrict) || names.length > MAX_FIELDS) return undefined;
  const fields: PlainField[] = [];
  for (const name of names) {
    // For a name such as `constructor`, zod would find the inherited property where the record has none.
    if (typeof name !== 'string' || name in Object.prototype) return undefined;
    const type = within(shape[name]);
    if (type === undefined) return undefined;
    fields.push({ name, type, isOptional: part(shape[name], 'type') === 'optional' });
  }
  return { kind: 'object', isNullable: false, fields, isStrict };
}
