import { SangamError } from '@sangam/base';
import { isPlainObject } from '@sangam/records';

/** Results may wrap their inputs, so this is well above the limit for input. It also stops a cycle. */
const MAX_OUTPUT_NESTING = 500;

/**
 * Like `JSON.stringify`, but for every kind of record: a bigint keeps its digits, a Set is an array, bytes are
 * base64, and a Map is an object, or an array of pairs if a key is not a string.
 */
export function stringifyJson(value: unknown): string {
  return (needsNoHelp(value, 0) ? JSON.stringify(value) : write(value, 0)) ?? 'null';
}

function needsNoHelp(value: unknown, depth: number): boolean {
  if (typeof value !== 'object') return typeof value !== 'bigint';
  if (value === null) return true;
  if (depth > MAX_OUTPUT_NESTING) throw tooDeep();
  if (isPlainObject(value)) {
    for (const key in value) {
      const field = value[key];
      if (typeof field !== 'string' && typeof field !== 'number' && !needsNoHelp(field, depth + 1)) return false;
    }
    return true;
  }
  return Array.isArray(value) ? value.every((item) => needsNoHelp(item, depth + 1)) : value instanceof Date;
}

export function base64Of(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength).toString('base64');
}

/** Gives undefined for what JSON leaves out. */
function write(value: unknown, depth: number): string | undefined {
  if (typeof value === 'bigint') return value.toString();
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  if (depth > MAX_OUTPUT_NESTING) throw tooDeep();
  if (value instanceof Uint8Array) return `"${base64Of(value)}"`;
  if ('toJSON' in value && typeof value.toJSON === 'function') return write(value.toJSON(), depth + 1);
  if (value instanceof Map && [...value.keys()].every((key) => typeof key === 'string')) {
    return writeObject(value, depth);
  }
  if (isIterable(value)) return `[${Array.from(value, (item) => write(item, depth + 1) ?? 'null').join(',')}]`;
  if (value instanceof Error) return write({ ...value, name: value.name, message: value.message }, depth);
  const kind = Object.prototype.toString.call(value).slice('[object '.length, -1);
  const entries = Object.entries(value);
  if (kind === 'Object' || entries.length > 0) return writeObject(entries, depth);
  throw new SangamError(
    'SANGAM_USER_FUNCTION',
    `A record holds a value of type ${kind}, which cannot be written as JSON. Turn it into plain data before the sink.`,
  );
}

function isIterable(value: object): value is Iterable<unknown> {
  return Symbol.iterator in value;
}

function writeObject(entries: Iterable<[string, unknown]>, depth: number): string {
  let text = '';
  for (const [key, field] of entries) {
    const written = write(field, depth + 1);
    if (written !== undefined) text += `${text === '' ? '' : ','}${JSON.stringify(key)}:${written}`;
  }
  return `{${text}}`;
}

function tooDeep(): SangamError {
  return new SangamError(
    'SANGAM_LIMIT',
    `A record cannot be written as JSON: it contains itself, or is nested deeper than ${MAX_OUTPUT_NESTING} levels.`,
  );
}
