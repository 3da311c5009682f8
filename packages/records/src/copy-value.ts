import { types } from 'node:util';

/** Anything deeper is taken to have a cycle. */
const MAX_DEPTH = 200;
const TOO_DEEP = new RangeError('The value is too deep to copy.');

/**
 * Copies plain data. Between chained operators a record may be anything, so what is not plain data stays shared, and so
 * does the whole of a value with a cycle. By hand, since `structuredClone` takes microseconds and drops prototypes.
 */
export function copyValue(value: unknown): unknown {
  try {
    return copy(value, 0);
  } catch (error) {
    if (error === TOO_DEEP) return value;
    throw error;
  }
}

function copy(value: unknown, depth: number): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (depth > MAX_DEPTH) throw TOO_DEEP;
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || prototype === null) {
    const fields: Record<string, unknown> = { ...value };
    for (const name in fields) {
      const field = fields[name];
      if (typeof field === 'object' && field !== null) fields[name] = copy(field, depth + 1);
    }
    return prototype === null ? Object.setPrototypeOf(fields, null) : fields;
  }
  if (Array.isArray(value)) return prototype === Array.prototype ? value.map((item) => copy(item, depth + 1)) : value;
  if (types.isDate(value) && prototype === Date.prototype) return new Date(value.getTime());
  if (types.isMap(value) && prototype === Map.prototype) {
    return new Map(Array.from(value, ([key, item]) => [key, copy(item, depth + 1)]));
  }
  if (types.isSet(value) && prototype === Set.prototype) return new Set(value);
  if (types.isUint8Array(value)) return Buffer.isBuffer(value) ? Buffer.from(value) : value.slice();
  return value;
}
