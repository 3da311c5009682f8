import { isObject } from '../checks.ts';

/** Enough to spread keys, and well within the size of a routing key. */
const FOLDED_LENGTH = 200;
const ISO_TIME = /^\d{4}-\d\d-\d\d(?:[t ]\d\d:\d\d[\d:.]*(z|[+-]\d\d:?\d\d)?)?$/;

/**
 * Gives the same result for values that a table may take for the same key: 7, 7n and '07', a Date and its ISO text,
 * and text in another case, with other accents or with trailing spaces. Different keys may share a result.
 */
export function foldKeyPart(value: unknown): string | number {
  if (typeof value === 'string') return foldText(value);
  if (value instanceof Uint8Array) return foldText(new TextDecoder().decode(value));
  if (typeof value === 'bigint') return foldText(String(value));
  const isNumeric = typeof value === 'number' || typeof value === 'boolean' || value instanceof Date;
  return (isNumeric && Number(value)) || 0;
}

function foldText(text: string): string | number {
  // Most keys that are text have nothing to fold.
  if (text.length <= FOLDED_LENGTH && /^[a-z][\da-z_-]*$/.test(text)) return text;
  const bare = /[^\0-\x7f]/.test(text) ? text.normalize('NFKD').replace(/\p{M}/gu, '').toUpperCase() : text;
  const folded = bare.trimEnd().toLowerCase();
  const time = ISO_TIME.exec(folded);
  const number = time === null ? Number(folded) : Date.parse(time[1] || folded.length === 10 ? folded : `${folded}z`);
  // Neighbours beyond 2^53 would be one number, and a batch of them would be written one by one.
  if (Math.abs(number) > Number.MAX_SAFE_INTEGER && /^[+-]?\d{1,100}$/.test(folded)) return String(BigInt(folded));
  return Number.isNaN(number) ? folded.slice(0, FOLDED_LENGTH) : number;
}

/** A record without its key gets one all the same, so that the sink can say what is wrong with it. */
export function routingKeyOf(columns: readonly string[]): (record: unknown) => unknown {
  return (record) => columns.map((column) => foldKeyPart(isObject(record) ? Reflect.get(record, column) : null));
}
