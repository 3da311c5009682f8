import { describeValue } from '@sangam/base';
import { type Zone, zoneOf } from './zone.ts';

const HOUR_MS = 3_600_000;

/** Hours east of UTC. Where there are several, the name is in use for each of them. */
const ABBREVIATIONS: Readonly<Record<string, readonly number[]>> = {
  HST: [-10],
  AKST: [-9],
  AKDT: [-8],
  PST: [-8],
  PDT: [-7],
  MST: [-7],
  MDT: [-6],
  CST: [-6, -5, 8],
  CDT: [-5],
  EST: [-5],
  EDT: [-4],
  AST: [-4, 3],
  ADT: [-3],
  BRT: [-3],
  WET: [0],
  WEST: [1],
  BST: [1, 6],
  CET: [1],
  CEST: [2],
  EET: [2],
  EEST: [3],
  SAST: [2],
  MSK: [3],
  IST: [1, 2, 5.5],
  HKT: [8],
  SGT: [8],
  AWST: [8],
  JST: [9],
  KST: [9],
  ACST: [9.5],
  ACDT: [10.5],
  AEST: [10],
  AEDT: [11],
  NZST: [12],
  NZDT: [13],
};

const MAX_REGIONS = 1000;
const regions = new Map<string, Zone>();

/**
 * The offset that an abbreviation or an IANA name stands for at a wall-clock time. The source's `zone` settles an
 * abbreviation with several meanings. Throws the reason if there is no one answer.
 */
export function namedOffsetMs(name: string, wallMs: number, zone: Zone): number {
  if (name.includes('/')) return wallMs - regionNamed(name)(wallMs);
  const meanings = (ABBREVIATIONS[name.toUpperCase()] ?? []).map((hours) => hours * HOUR_MS);
  // When the clocks go back, the name tells which of the two times is meant.
  const local = [wallMs, wallMs + HOUR_MS].map((ms) => ms - zone(ms));
  const offsetMs = meanings.length === 1 ? meanings[0] : meanings.find((ms) => local.includes(ms));
  if (offsetMs !== undefined) return offsetMs;
  throw new Error(
    meanings.length > 1
      ? `${describeValue(name)} is the name of several time zones. Set timeZone to the one that is meant`
      : `the time zone ${describeValue(name)} is not known. Set timeZone, and a timestampFormat that has '${name}' in quotes`,
  );
}

function regionNamed(name: string): Zone {
  try {
    const region = regions.get(name) ?? zoneOf(name);
    if (regions.size < MAX_REGIONS) regions.set(name, region);
    return region;
  } catch {
    throw new Error(`the time zone ${describeValue(name)} is not known`);
  }
}
