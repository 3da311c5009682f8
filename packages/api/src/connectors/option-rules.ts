import { describeValue } from '@sangam/base';
import { checkOptions as checkOptionNames, invalidJob, isObject } from '../checks.ts';
import { SOURCE_OPTIONS } from '../option-names.ts';
import { isSchema } from './schema.ts';
import { isSecret } from './secret.ts';

/** What one option of a connector may be. Job files are not type-checked when they run, so this is the only check. */
export interface OptionRule {
  /** Completes "must be …". */
  readonly wanted: string;
  readonly accepts: (value: unknown) => boolean;
  readonly required?: boolean;
  /** Keeps a refused value out of the message. */
  readonly confidential?: boolean;
}

const isText = (value: unknown): boolean => typeof value === 'string' && value !== '';

export const rules = {
  text: { wanted: 'a string that is not empty', accepts: isText },
  flag: { wanted: 'true or false', accepts: (value) => typeof value === 'boolean' },
  function: { wanted: 'a function', accepts: (value) => typeof value === 'function' },
  credential: {
    wanted: 'a string or a secret()',
    accepts: (value) => typeof value === 'string' || isSecret(value),
    confidential: true,
  },
  schema: { wanted: 'a zod schema or another Standard Schema', accepts: isSchema },
  delimiter: {
    wanted: 'one ASCII character that is not a quote, a letter, a digit or a line end',
    accepts: (value) => typeof value === 'string' && /^[\t -~]$/.test(value) && !/["a-z\d]/i.test(value),
  },
  columns: {
    wanted: 'an array of distinct column names',
    accepts: (value) =>
      Array.isArray(value) && value.length > 0 && value.every(isText) && new Set(value).size === value.length,
  },
  /** For an option that its connector parses itself. */
  any: { wanted: 'given', accepts: () => true },
} satisfies Record<string, OptionRule>;

export function required(rule: OptionRule): OptionRule {
  return { ...rule, required: true };
}

export function oneOf(...choices: readonly string[]): OptionRule {
  return {
    wanted: `one of ${choices.map((choice) => `'${choice}'`).join(', ')}`,
    accepts: (value) => choices.some((choice) => choice === value),
  };
}

export function wholeNumber(lowest: number, highest: number): OptionRule {
  return {
    wanted: `a whole number from ${lowest} to ${highest}`,
    accepts: (value) => typeof value === 'number' && Number.isInteger(value) && value >= lowest && value <= highest,
  };
}

/** `what` starts the message, as in "fromFile: the path". */
export function checkValue(what: string, value: unknown, rule: OptionRule): void {
  if (value === undefined ? !rule.required : rule.accepts(value)) return;
  const shown = rule.confidential ? `of type ${typeof value}` : describeValue(value);
  throw invalidJob(`${what} must be ${rule.wanted}, but it is ${value === undefined ? 'missing' : shown}.`);
}

/** Refuses wrong values, and unknown names too: a misspelt option would otherwise do nothing. */
export function checkOptions<Options>(
  connector: string,
  options: Options,
  known: Readonly<Record<keyof Options, OptionRule>>,
): void {
  // The argument is not quoted back, since it may be a URL with a password.
  if (!isObject(options)) throw invalidJob(`${connector} takes an object: { ${Object.keys(known).join(', ')} }.`);
  const misplaced = SOURCE_OPTIONS.find((name) => name in options && !(name in known));
  if (misplaced !== undefined && /^(from\w+|defineSource)$/.test(connector)) {
    throw invalidJob(
      `${connector} has no option "${misplaced}". It is an option of the source: job.source(name, ${connector}(…), { ${misplaced} }).`,
    );
  }
  checkOptionNames(options, Object.keys(known), connector);
  for (const [name, rule] of Object.entries<OptionRule>(known)) {
    checkValue(`${connector}: ${name}`, Reflect.get(options, name), rule);
  }
}
