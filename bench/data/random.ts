// Every generated value is a function of its record's index and a fixed seed, so any record can be made again at will.
const SEED = 0x5a46a3;

export const START_MS = Date.UTC(2024, 0, 1);

/** Scatters 32-bit integers one to one. */
export function scatter(value: number): number {
  let x = value ^ SEED;
  x = Math.imul(x ^ (x >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return (x ^ (x >>> 16)) >>> 0;
}

/** A whole number under `limit`. Each `field` of a record is drawn independently. */
export function draw(index: number, field: number, limit: number): number {
  return scatter(scatter(index) + field) % limit;
}

export function pick(index: number, field: number, choices: readonly string[]): string {
  return choices[draw(index, field, choices.length)] ?? '';
}

/** Reorders the numbers under `size`, differently for each `round`. */
export function permute(value: number, size: number, round: number): number {
  const primeAboveEverySize = 15_485_863;
  return (value * primeAboveEverySize + draw(round, 0, size)) % size;
}

/** Far larger than a compressor's window, so that long texts do not shrink to nothing on disk. */
const POOL = Buffer.from(Uint32Array.from({ length: 2 ** 20 }, (_, index) => scatter(index)).buffer).toString(
  'base64url',
);

export function text(index: number, length: number): string {
  const start = draw(index, length, POOL.length - length);
  return POOL.slice(start, start + length);
}

/** The time of a side's record, when that side has this many records in each second of event time. */
export function timeOf(index: number, perSecond: number): number {
  return START_MS + Math.floor((index * 1000) / perSecond);
}
