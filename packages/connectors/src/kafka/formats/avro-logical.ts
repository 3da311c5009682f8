// The values of Avro's logical types.
import { DAY_MS } from '@sangam/base';
import { MAX_INTEGER_DIGITS } from '../../formats/limits.ts';
import type { AvroTime } from './avro-schema.ts';

const MS_NS = 1_000_000n;

/** Integers are as in JSON: a bigint only beyond 2^53. */
export function narrowed(integer: bigint): number | bigint {
  return Number.isSafeInteger(Number(integer)) ? Number(integer) : integer;
}

/** Rounds towards the past, also before 1970. */
export function inUnit(time: number | bigint, fromNs: bigint, toNs: bigint): number | bigint {
  if (fromNs === toNs) return time;
  const ns = BigInt(time) * fromNs;
  return narrowed(ns / toNs - (ns % toNs < 0n ? 1n : 0n));
}

export function dateOf(time: number | bigint, { unitNs }: AvroTime): Date {
  const date = new Date(Number(inUnit(time, unitNs, MS_NS)));
  if (Number.isNaN(date.getTime())) throw new Error(`it holds the time ${time}, which is beyond the range of a Date`);
  return date;
}

export function timeOfDate(date: Date, { unitNs, isTimeOfDay }: AvroTime): number | bigint | undefined {
  const ms = date.getTime();
  if (Number.isNaN(ms)) return undefined;
  return inUnit(isTimeOfDay ? ((ms % DAY_MS) + DAY_MS) % DAY_MS : ms, MS_NS, unitNs);
}

/** A decimal is text, such as `'12.50'`, since a number would lose digits. */
export function decimalText(bytes: Uint8Array, scale: number): string {
  if (bytes.length > MAX_INTEGER_DIGITS) throw new Error('it holds a decimal that is too long');
  const unscaled = BigInt.asIntN(8 * bytes.length, BigInt(`0x0${Buffer.from(bytes).toString('hex')}`));
  const digits = (unscaled < 0n ? -unscaled : unscaled).toString().padStart(scale + 1, '0');
  const point = digits.length - scale;
  return `${unscaled < 0n ? '-' : ''}${digits.slice(0, point)}${scale > 0 ? '.' : ''}${digits.slice(point)}`;
}

/** Undefined for what is no decimal, or would lose digits. */
export function decimalBytes(value: unknown, scale: number, leastSize: number): Uint8Array | undefined {
  if (typeof value === 'object') return undefined;
  const [, whole, fraction = ''] = /^(-?\d+)(?:\.(\d+))?$/.exec(String(value)) ?? [];
  if (whole === undefined || /[1-9]/.test(fraction.slice(scale))) return undefined;
  const unscaled = BigInt(whole + fraction.slice(0, scale).padEnd(scale, '0'));
  let size = Math.max(1, leastSize);
  while (BigInt.asIntN(8 * size, unscaled) !== unscaled) size++;
  const digits = BigInt.asUintN(8 * size, unscaled).toString(16);
  return Buffer.from(digits.padStart(2 * size, '0'), 'hex');
}
