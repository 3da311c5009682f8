import type { TimestampUnit } from '@sangam/api';

const NANOS: Readonly<Record<TimestampUnit, bigint>> = { s: 1_000_000_000n, ms: 1_000_000n, us: 1000n, ns: 1n };

/** Digits beyond a nanosecond cannot matter. */
const FRACTION_DIGITS = 9;
const DECIMAL = /^([+-]?\d+)(?:\.(\d+))?$/;
const SCIENTIFIC = /^[+-]?\d+(?:\.\d+)?e[+-]?\d+$/i;

function floorDivide(dividend: bigint, divisor: bigint): number {
  return Number(dividend / divisor) - (dividend % divisor < 0n ? 1 : 0);
}

export function epochNumberMs(time: number, unit: TimestampUnit): number {
  if (unit === 'ms') return Math.floor(time);
  // Rounding to microseconds first keeps 1.001 s, which in binary is a little less, from becoming 1000 ms.
  if (unit === 's') return Number.isInteger(time) ? time * 1000 : Math.floor(Math.round(time * 1e6) / 1000);
  return Math.floor(time / (unit === 'us' ? 1000 : 1e6));
}

export function epochBigIntMs(time: bigint, unit: TimestampUnit): number {
  return floorDivide(time * NANOS[unit], NANOS.ms);
}

/** Gives null for text that is not a number. No digit passes through a double. */
export function epochTextMs(text: string, unit: TimestampUnit): number | null {
  const match = DECIMAL.exec(text);
  if (match === null) return SCIENTIFIC.test(text) ? epochNumberMs(Number(text), unit) : null;
  const [, whole = '', fraction = ''] = match;
  if (fraction === '' && whole.length < 16) return epochNumberMs(Number(whole), unit);
  const scaled = BigInt(whole + fraction.slice(0, FRACTION_DIGITS).padEnd(FRACTION_DIGITS, '0'));
  return floorDivide(scaled * NANOS[unit], NANOS.ms * 10n ** BigInt(FRACTION_DIGITS));
}
