import { describeValue } from '@sangam/base';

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

const ISSUES_SHOWN = 3;

/** Gives a function that applies the schema, and throws a reason that names each wrong field and its value. */
export function validatorOf(schema: Schema<unknown> | undefined): ((record: unknown) => unknown) | undefined {
  if (schema === undefined) return undefined;
  return (record) => {
    const result = schema.safeParse(record);
    if (result.success) return result.data;
    const { issues } = result.error;
    const reasons = issues.slice(0, ISSUES_SHOWN).map((issue) => describeIssue(issue, record));
    if (issues.length > ISSUES_SHOWN) reasons.push(`and ${issues.length - ISSUES_SHOWN} more`);
    throw new Error(`it fails the schema: ${reasons.join('; ')}`);
  };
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
