import { readSavedState } from '@sangam/state';
import type { OperatorState, Storage } from '@sangam/storage';
import { z } from 'zod';
import type { BufferedItem, LogReader } from './core/log-readers.ts';
import { readersOf, readItems } from './inspect.ts';

const SAMPLE_SIZE = 1000;
/** The job waits while these are read, which takes about half a second. */
const MOST_ITEMS_OF_A_LOG = 100_000;

const LEFT_PLACES = ['left', 'waiting', 'waiting left'];
const RIGHT_PLACES = ['right', 'waiting right'];

const sessionSchema = z.object({ left: z.array(z.unknown()), right: z.array(z.unknown()) });

/** A record as it came in, with the key that it was given. */
export interface KeyedRow {
  readonly key: unknown;
  readonly value: unknown;
}

export interface StateSample {
  /** By side. */
  readonly rows: readonly [KeyedRow[], KeyedRow[]];
  /** The keys of state that is no record, such as values and timers. */
  readonly keys: unknown[];
  /** By side: how many rows were read and left out, since they fit. */
  readonly otherFitting: [number, number];
  /** Whether there was more than could be read. */
  isPartial: boolean;
}

type Fits = (side: 0 | 1, row: KeyedRow) => boolean;

/**
 * Some of what an operator holds under keys in a checkpoint: the first rows, and later ones that do not fit. It is empty
 * only if the operator holds nothing so.
 */
export async function sampleState(
  storage: Storage,
  operator: OperatorState,
  keyGroups: number,
  fits: Fits,
): Promise<StateSample> {
  const sample: StateSample = { rows: [[], []], keys: [], otherFitting: [0, 0], isPartial: false };
  const states = operator.subtasks.map((state) => readSavedState(operator.id, state));
  async function sampleLog(name: string, reader: LogReader): Promise<void> {
    let [rows, others] = [0, 0];
    // Ranges grow, so that large state is read in a small part and small state in a few passes.
    for (let first = 0; first < keyGroups; first = 4 * first + 1) {
      const groups = { first, end: Math.min(keyGroups, 4 * first + 1) };
      for (const saved of states) {
        for await (const item of readItems(storage, saved, name, reader, groups)) {
          if (add(sample, item, fits)) rows++;
          else others++;
          // Keys without their records cannot be tried, so a few are enough.
          if (rows === 0 && others >= SAMPLE_SIZE) return;
          if (rows + others <= MOST_ITEMS_OF_A_LOG) continue;
          sample.isPartial = true;
          return;
        }
      }
    }
  }
  for (const [name, reader] of readersOf(operator)) await sampleLog(name, reader);
  return sample;
}

/** Returns whether the item holds records. */
function add({ rows, keys, otherFitting }: StateSample, { place, key, value }: BufferedItem, fits: Fits): boolean {
  const addRow = (side: 0 | 1, value: unknown): void => {
    const { length } = rows[side];
    if (length >= SAMPLE_SIZE && fits(side, { key, value })) otherFitting[side]++;
    else if (length < 2 * SAMPLE_SIZE) rows[side].push({ key, value });
  };
  if (key === undefined || place.startsWith('broadcast ')) return false;
  const session = place === 'session' ? sessionSchema.safeParse(value).data : undefined;
  if (session !== undefined) {
    for (const record of session.left) addRow(0, record);
    for (const record of session.right) addRow(1, record);
  } else if (LEFT_PLACES.includes(place)) addRow(0, value);
  else if (RIGHT_PLACES.includes(place)) addRow(1, value);
  else {
    if (keys.length < SAMPLE_SIZE) keys.push(key);
    return false;
  }
  return true;
}
