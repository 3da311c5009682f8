import { describeValue, messageOf } from '@sangam/base';
import { invalidJob } from '../checks.ts';

interface Issue {
  readonly path: readonly PropertyKey[];
  readonly message: string;
}

/** A zod schema, version 3 or 4. It is matched by its shape, so that a job may bring its own copy of zod. */
export interface Schema<T> {
  parse(value: unknown): T;
  safeParse(
    value: unknown,
  ): { success: true; data: unknown } | { success: false; error: { readonly issues: readonly Issue[] } };
}

interface StandardIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

type StandardResult<T> =
  { readonly value: T; readonly issues?: undefined } | { readonly issues: readonly StandardIssue[] };

/** A schema of any library that follows version 1 of Standard Schema, such as valibot or ArkType. */
interface StandardSchema<T> {
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (value: unknown) => StandardResult<unknown> | Promise<StandardResult<unknown>>;
    readonly types?: { readonly output: T } | undefined;
  };
}

/** What a source's `schema` option takes. */
export type AnySchema<T> = Schema<T> | StandardSchema<T>;

const ISSUES_SHOWN = 3;
/** zod has no code for this error. These are the words of version 4 and of version 3. */
const ZOD_MET_A_PROMISE = /during synchronous parse/;

/** Some libraries' schemas are functions. */
export function isSchema(value: unknown): boolean {
  return isObjectLike(value) && ('safeParse' in value || '~standard' in value);
}

/** Gives a function that applies the schema, and throws a reason that names each wrong field and its value. */
export function validatorOf(schema: AnySchema<unknown> | undefined): ((record: unknown) => unknown) | undefined {
  if (schema === undefined) return undefined;
  if (isZod(schema)) return zodValidator(schema);
  // Valibot says so beforehand. Other libraries show it with their first result.
  if (propertyOf(schema, 'async') === true) throw asyncSchema();
  const standard = schema['~standard'];
  return (record) => {
    const result = standard.validate(record);
    if (result instanceof Promise) {
      result.catch(() => {});
      throw asyncSchema();
    }
    if (!result.issues) return result.value;
    const issues = Array.from(result.issues, ({ message, path = [] }) => ({
      message,
      path: Array.from(path, (step) => (typeof step === 'object' ? step.key : step)),
    }));
    throw failure(issues, record);
  };
}

/** CSV has no types of its own, and only zod tells what it expects of each cell. */
export function checkCsvSchema(connector: string, schema: AnySchema<unknown> | undefined): void {
  if (schema === undefined || isZod(schema)) return;
  throw invalidJob(
    `${connector}: CSV is read by the types of the schema's fields, which a ${schema['~standard'].vendor} schema does ` +
      'not tell. Use a zod schema, or leave the schema out and check the rows of strings in a map().',
  );
}

function isZod(schema: AnySchema<unknown>): schema is Schema<unknown> {
  return 'safeParse' in schema;
}

function zodValidator(schema: Schema<unknown>): (record: unknown) => unknown {
  return (record) => {
    let result: ReturnType<typeof schema.safeParse>;
    try {
      result = schema.safeParse(record);
    } catch (error) {
      throw ZOD_MET_A_PROMISE.test(messageOf(error)) ? asyncSchema() : error;
    }
    if (result.success) return result.data;
    throw failure(result.error.issues, record);
  };
}

function asyncSchema(): Error {
  return invalidJob(
    "A source's schema is asynchronous, but records are checked as they are read. Take its async steps out.",
  );
}

function failure(issues: readonly Issue[], record: unknown): Error {
  const reasons = issues.slice(0, ISSUES_SHOWN).map((issue) => describeIssue(issue, record));
  if (issues.length > ISSUES_SHOWN) reasons.push(`and ${issues.length - ISSUES_SHOWN} more`);
  return new Error(`it fails the schema: ${reasons.join('; ')}`);
}

function isObjectLike(value: unknown): value is object {
  return typeof value === 'function' || (typeof value === 'object' && value !== null);
}

function describeIssue({ path, message }: Issue, record: unknown): string {
  const value = path.reduce<unknown>(propertyOf, record);
  const field = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`)).join('');
  const subject = path.length === 0 ? 'the record' : `field '${field.replace(/^\./, '')}'`;
  const advice = typeof value === 'bigint' && /bigint/.test(message) ? '; an integer beyond 2^53 needs z.bigint()' : '';
  return `${subject} is ${value === undefined ? 'missing' : describeValue(value)} (${message}${advice})`;
}

export function propertyOf(value: unknown, key: PropertyKey): unknown {
  return typeof value === 'object' && value !== null ? Reflect.get(value, key) : undefined;
}
